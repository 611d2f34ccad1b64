import { saveFile } from "../editor/format";
import { count } from "../figure/format";
import { hunt, openCase, startHunt, stopHunt } from "../state/hunt";
import { activeMethod } from "../state/runs";
import { state } from "../state/state";

export function Hunt() {
  const now = hunt.value;
  if (activeMethod.value?.roads) return null;
  const { result, running } = now ?? {};
  const shown = running ? undefined : result?.found ? result : result?.tightest;
  return (
    <section class="hunt" aria-label="The search for a counterexample">
      <div class="row">
        {!result?.found && (
          <button
            type="button"
            title="Search small monotone problems for a minute, with the parameters in their proved range"
            onClick={running ? stopHunt : startHunt}
          >
            {running ? "Stop" : "Try to break it"}
          </button>
        )}
        {running && (
          <span class="muted">
            {count(result?.tried ?? 0)} problems, {count(result?.steps ?? 0)} steps
          </span>
        )}
        {shown && shown.text !== state.source.value && (
          <button type="button" class={result?.found ? "primary" : ""} onClick={() => openCase(shown)}>
            {result?.found ? "Open the counterexample" : "Open the tightest case"}
          </button>
        )}
        {result?.found && (
          <button type="button" onClick={() => saveFile("counterexample", result.text)}>
            Save the problem
          </button>
        )}
      </div>
      <p role="status" class={result?.found || now?.error ? "error" : "small"}>
        {!running && shown?.text !== state.source.value && (now?.error ?? result?.message)}
      </p>
    </section>
  );
}
