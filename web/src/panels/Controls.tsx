// The left of the screen: the method, its parameters and the problem's.
import { findMethod } from "../net/catalog";
import { activeSpec } from "../state/actions";
import { scene } from "../state/problem";
import { activeRun } from "../state/runs";
import { state } from "../state/state";
import { Check, Fold } from "../ui/controls";
import { Methods } from "./Methods";
import { MethodSliders, PrintedSwitch, ProblemSliders, Start, Statement, Stopping } from "./Parameters";
import { ToolChoice } from "./Tools";

export function Controls() {
  const plan = activeRun.value?.plan;
  return (
    <aside class="controls" aria-label="Method and parameters">
      <Methods />
      <section aria-label="Parameters">
        <div class="row">
          <h2>Parameters</h2>
          <span class="spacer" />
          {findMethod(activeSpec.value.method) &&
            plan &&
            plan.params.length > 0 &&
            (plan.hasTheorem ? (
              <span class="proved-key">proved range</span>
            ) : (
              <span class="muted small" title={plan.silent}>
                no range is proved here
              </span>
            ))}
        </div>
        <MethodSliders />
        <PrintedSwitch />
        {!!scene.value?.sliders.length && <h2>The problem's parameters</h2>}
        <ProblemSliders />
      </section>
      <div>
        <Fold title="The problem in formulas">
          <Statement />
        </Fold>
        <Fold title="Tools">
          <ToolChoice />
          <Check label="Draw the running average" flag={state.average} />
        </Fold>
        <Fold title="Start">
          <Start />
        </Fold>
        <Fold title="Stopping">
          <Stopping />
        </Fold>
      </div>
    </aside>
  );
}
