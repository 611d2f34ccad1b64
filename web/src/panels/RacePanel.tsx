import { computed } from "@preact/signals";
import { count, duration, short } from "../figure/format";
import { findMethod } from "../net/catalog";
import { pinRun, removeRun } from "../state/actions";
import { type Racer, racers } from "../state/racers";
import { MAX_RUNS, state, update } from "../state/state";
import { Swatch } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { MethodMenu } from "./MethodMenu";

const COST = { steps: "iterations", evaluations: "evaluations", seconds: "seconds" } as const;

/** The runs from best to worst by the chart's measure. Only one that converged has a rank, and equals share it. */
export const standings = computed(() => {
  const cost = ({ run: { done } }: Racer) => (done?.status === "converged" ? done[COST[state.measure.value]] : Infinity);
  const all = racers.value.flatMap((racer, index) => (racer ? [{ racer, index, cost: cost(racer) }] : []));
  return all
    .map((row) => ({ ...row, rank: row.cost < Infinity ? 1 + all.filter((other) => other.cost < row.cost).length : undefined }))
    .sort((a, b) => (a.rank ?? 99) - (b.rank ?? 99));
});

export function paramsText({ run: { plan } }: Racer): string {
  return (
    findMethod(plan?.method)
      ?.params.map(({ symbol }, i) => `${symbol} = ${short(plan?.params[i]?.value)}`.replaceAll(" ", "\u00a0"))
      .join(", ") ?? ""
  );
}

function Standing({ racer, index, rank }: { racer: Racer; index: number; rank?: number }) {
  const { done, error } = racer.run;
  const active = index === state.active.value;
  return (
    <tr class={active ? "active" : ""}>
      <td>{rank ?? "–"}</td>
      <th scope="row">
        <button
          type="button"
          class="link"
          aria-pressed={active}
          title={`Give the sliders to this run: ${paramsText(racer)}`}
          onClick={() => update({ active: index })}
        >
          <Swatch look={racer.look} /> {racer.name}
        </button>
        {done?.status !== "converged" && <div class="small muted">{done?.status ?? (error ? "refused" : "running")}</div>}
      </th>
      <td>{done && count(done.iterations)}</td>
      <td>{done && count(done.evaluations)}</td>
      <td>{done && count(done.innerSteps)}</td>
      <td>{done && duration(done.seconds)}</td>
      <td>
        {state.runs.value.length > 1 && (
          <IconButton icon="close" label={`Remove ${racer.name}`} onClick={() => removeRun(index)} />
        )}
      </td>
    </tr>
  );
}

export function RacePanel({ plain = false }) {
  const full = state.runs.value.length >= MAX_RUNS;
  return (
    <section class="scrolls" aria-label="Race">
      <table class="race">
        <thead>
          <tr>
            <th scope="col">#</th>
            <th scope="col">Run</th>
            <th scope="col">Steps</th>
            <th scope="col" title="Evaluations of F, those inside subproblems included">
              Evals
            </th>
            <th scope="col" title="Steps taken inside subproblems">
              Inner
            </th>
            <th scope="col">Time</th>
            <td />
          </tr>
        </thead>
        <tbody>
          {standings.value.map((row) => (
            <Standing key={row.index} {...row} />
          ))}
        </tbody>
      </table>
      {!full && !plain && (
        <div class="row">
          <button type="button" onClick={() => pinRun()}>
            Pin this run
          </button>
          <MethodMenu
            key={state.runs.value.length}
            label="Add a method to the race"
            value=""
            extra={["", "Add a method…"]}
            onChange={pinRun}
          />
        </div>
      )}
      <p class="muted small" hidden={plain}>
        {full ? "A race holds six runs. " : "A pinned run stays as it is while you change its copy. "}
        Runs are ranked by the chart's axis. Evaluations include those inside subproblems.
      </p>
    </section>
  );
}
