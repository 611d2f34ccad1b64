import { useLayoutEffect, useRef } from "preact/hooks";
import { short } from "../figure/format";
import type { Method, Phase } from "../net/protocol";
import { activeSpec } from "../state/actions";
import { anatomy, enterAnatomy, inAnatomy, leaveAnatomy, movePhase, numbersLag, shownPhase } from "../state/anatomy";
import { activeMethod } from "../state/runs";
import { state, update } from "../state/state";
import { IconButton } from "../ui/Icon";
import { TeX } from "../ui/TeX";

const NOTATION = String.raw`w = (x, \lambda),\ Q(w) = (F(x) - A^{\!\top}\lambda,\ Ax - b),\ L(x) = F(x) - A^{\!\top}(\lambda - \beta(Ax - b))`;
const ROAD_NOTATION = String.raw`f_r = \text{flow on route } r,\ v_a = \text{flow on link } a,\ c' = \text{slope of } c_r - c_s`;

const PHASE_NAMES: Record<Phase["kind"], string> = {
  trial: "Rejected trial",
  predict: "Predict",
  cut: "Cut",
  direction: "Direction",
  stretch: "Stretch",
  project: "Project",
  move: "Move",
};

export function PhaseBar() {
  const [step, at] = [anatomy.value, shownPhase.value];
  if (!inAnatomy.value) {
    return (
      <button type="button" class="primary" onClick={enterAnatomy}>
        Go through this step
      </button>
    );
  }
  return (
    <div class="phases">
      <div class="row">
        <IconButton icon="back" label="Previous phase" onClick={() => movePhase(-1)} />
        <IconButton icon="forward" label="Next phase" onClick={() => movePhase(1)} />
        <strong data-phase>{step?.phases[at] && PHASE_NAMES[step.phases[at].kind]}</strong>
        <span class="spacer" />
        {step?.phases.map(({ kind }, i) => (
          <button
            key={i}
            type="button"
            class="pip"
            aria-label={`Phase ${i + 1}: ${PHASE_NAMES[kind]}`}
            title={PHASE_NAMES[kind]}
            aria-pressed={i === at}
            onClick={() => update({ phase: i })}
          />
        ))}
        <IconButton icon="close" label="Leave the step" onClick={leaveAnatomy} />
      </div>
      <p aria-live="polite">{step?.phases[at]?.text}</p>
    </div>
  );
}

/** Set by hand in the mathematics' font: typesetting every number of every step would hold up a drag. */
function Amount({ value }: { value: number | null }) {
  const [mantissa, exponent] = value === null ? ["undefined"] : short(value).split("e");
  return (
    <span class="amount">
      {mantissa}
      {exponent && " · 10"}
      {exponent && <sup>{exponent.replace("-", "−")}</sup>}
    </span>
  );
}

/** With no phase chosen, a line shows the numbers of the last phase that it has, other than a rejected trial. */
function Numbers({ line }: { line: string }) {
  const [phases, at] = [anatomy.value?.phases ?? [], shownPhase.value];
  const own = (phase: Phase, i: number) =>
    phase.line === line && (at < 0 ? phase.kind !== "trial" && phase.kind !== "project" : i <= at);
  const values = phases.findLast(own)?.values ?? [];
  if (values.length === 0) return null;
  return (
    <div class="numbers">
      {values.map(({ tex, value }) => (
        <span key={tex}>
          <TeX tex={`${tex} = {}`} />
          <Amount value={value} />
        </span>
      ))}
    </div>
  );
}

function Algorithm({ method }: { method: Method }) {
  const { printed } = activeSpec.value;
  const lit = anatomy.value?.phases[shownPhase.value]?.line;
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    // Only the panel scrolls. On a phone the page must stay on the scene.
    const [line, panel] = [list.current?.querySelector<HTMLElement>("[aria-current]"), list.current?.closest(".scrolls")];
    if (!line || !panel || !list.current) return;
    // The lines grow as they are typeset and get their numbers.
    const observer = new ResizeObserver(() => {
      panel.scrollTop = Math.min(
        line.offsetTop,
        Math.max(panel.scrollTop, line.offsetTop + line.offsetHeight - panel.clientHeight),
      );
    });
    observer.observe(list.current);
    return () => observer.disconnect();
  }, [lit]);
  return (
    <ol class={numbersLag.value ? "algorithm lagging" : "algorithm"} ref={list}>
      {method.lines.map(({ id, tex, printed: asPrinted }) => (
        <li key={id} aria-current={id === lit ? "step" : undefined}>
          {printed && asPrinted ? (
            <div class="misprint">
              <span>printed</span> <TeX tex={asPrinted} />
              <span>proved</span> <TeX tex={tex} />
            </div>
          ) : (
            <TeX tex={tex} />
          )}
          <Numbers line={id} />
        </li>
      ))}
    </ol>
  );
}

export function StepPanel() {
  const method = activeMethod.value;
  if (!method) return null;
  return (
    <>
      <PhaseBar />
      <section class="scrolls" aria-label={`${method.name}, line by line`} {...{ tabIndex: 0 }}>
        {state.phase.value < 0 && (
          <p>
            <strong>{method.name}.</strong> {method.summary}
          </p>
        )}
        <Algorithm method={method} />
        {activeSpec.value.printed && (
          <p class="note">{method.misprint} This looks like a misprint, as the proof uses the other form.</p>
        )}
        <p class="muted small">
          <TeX tex={method.roads ? ROAD_NOTATION : NOTATION} />
        </p>
        <p class="muted small">{method.source}.</p>
      </section>
    </>
  );
}
