import { effect, signal } from "@preact/signals";
import { counted, short } from "../figure/format";
import { catalog } from "../net/catalog";
import { pageAddress } from "../net/pageAddress";
import type { Done } from "../net/protocol";
import { connection, everConnected } from "../net/socket";
import { outcomeHidden } from "../state/focus";
import { scene } from "../state/problem";
import { activeRun, lastK, type Run } from "../state/runs";
import { notice, state } from "../state/state";
import { IconButton } from "../ui/Icon";
import { Invitation } from "./Lessons";

/** The multipliers of inequalities, as prices. */
function prices({ done }: Run): string[] {
  const s = scene.value;
  if (!s || s.coordinates.length < s.variables + s.multipliers) return []; // some would pass for all
  const values = s.coordinates.flatMap(({ sign }, i) => {
    const lambda = done?.solution[i] ?? 0;
    return sign && sign !== "=" ? [short(Math.abs(lambda) < 1e-5 ? 0 : sign === "<=" ? -lambda : lambda, 4)] : [];
  });
  return values.length > 0 && values.length <= 4 ? [`${values.length > 1 ? "prices" : "price"} ${values.join(", ")}`] : [];
}

/** The second test of a converged point, and why its residual may be above the tolerance. */
function nearness({ distance, rounding }: Done): string[] {
  return [
    ...(rounding ? ["limited by rounding"] : []),
    ...(distance === null ? [] : [`relative distance ${distance === 0 ? "0" : `≈ ${short(distance, 1)}`}`]),
  ];
}

/** The gallery's problems are there for their paths. Whoever brings a problem wants its answer. */
function objective({ objective: value }: Done): string[] {
  const inGallery = catalog.problems.some(({ id, file }) => id === state.problem.value && !file);
  return typeof value !== "number" || inGallery ? [] : [`objective ${short(value, 6)}`];
}

function summary(run: Run | null): string {
  if (!run || run.error) return run?.error ?? "";
  const { done } = run;
  if (!done) return `solving… ${counted(lastK(run), "step")} so far`;
  const gap = run.steps.at(-1)?.gap;
  const converged = done.status === "converged";
  return [
    ...(converged ? [`converged in ${counted(done.iterations, "step")}`, `residual ${short(done.residual, 2)}`] : [done.message]),
    ...(converged && gap === undefined ? [...nearness(done), ...objective(done)] : []),
    counted(done.evaluations, "evaluation"),
    ...(gap === undefined ? [] : [`relative gap ${short(gap, 2)}`]),
    ...(converged ? prices(run) : []),
    ...(run.thinned ? [`thinned to ${counted(run.steps.length, "iterate")} for drawing`] : []),
    ...(done.notes ?? []),
  ].join(" · ");
}

/** A screen reader hears the result once the hand has come to rest. */
const announcement = signal("");

effect(() => {
  const text = activeRun.value?.done && !outcomeHidden.value ? summary(activeRun.value) : "";
  const timer = setTimeout(() => {
    announcement.value = text;
  }, 600);
  return () => clearTimeout(timer);
});

function dismiss(): void {
  notice.value = "";
}

effect(() => {
  const timer = notice.value ? setTimeout(dismiss, 9000) : undefined;
  return () => clearTimeout(timer);
});

export function StatusBar() {
  const run = activeRun.value;
  return (
    <footer class="status">
      <p hidden={outcomeHidden.value} data-status={run?.done?.status ?? (run?.error ? "error" : "running")}>
        {summary(run)}
      </p>
      <Invitation />
      <p class="offstage" role="status">
        {announcement}
      </p>
      {connection.value === "lost" && (
        <p class="error" role="alert">
          No connection to the server. Trying again…
          {!everConnected.value && ` If there is a proxy, it must pass websockets on, and viz needs --host ${pageAddress}`}
        </p>
      )}
      <div role="status">
        {notice.value && (
          <div class="notice">
            {notice.value}
            <IconButton icon="close" label="Dismiss" onClick={dismiss} />
          </div>
        )}
      </div>
    </footer>
  );
}
