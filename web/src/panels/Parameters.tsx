import { short } from "../figure/format";
import { plainSymbol } from "../figure/lettering";
import { AUTOMATIC, findMethod } from "../net/catalog";
import { activeSpec, changeRun, setParam, setSlider } from "../state/actions";
import { scene, startPoint } from "../state/problem";
import { activeMethod, activeRun, planFits } from "../state/runs";
import { state, update } from "../state/state";
import { Segmented, Select } from "../ui/controls";
import { NumberField } from "../ui/NumberField";
import { Slider } from "../ui/Slider";
import { TeX } from "../ui/TeX";

export function PrintedSwitch() {
  if (!findMethod(activeSpec.value.method)?.misprint) return null;
  return (
    <Segmented
      label="Formula"
      value={activeSpec.value.printed ? "printed" : "proved"}
      options={[
        ["proved", "As proved"],
        ["printed", "As printed"],
      ]}
      onChange={(choice) => changeRun({ printed: choice === "printed" })}
    />
  );
}

export function MethodSliders({ only }: { only?: string[] }) {
  const [spec, plan] = [activeSpec.value, activeRun.value?.plan];
  const method = findMethod(spec.method);
  if (!plan || (!method && (only || spec.method !== AUTOMATIC))) return null;
  if (!method) {
    const chosen = plan.params.map(({ value }, i) => `${activeMethod.value?.params[i]?.symbol} = ${short(value)}`).join(", ");
    return (
      <p class="muted">
        Chosen: {activeMethod.value?.short}
        {chosen && ` with ${chosen}`}
        {plan.scaled ? ", on a rescaled copy of the problem" : ""}.
      </p>
    );
  }
  if (!planFits(plan, method)) return null;
  if (method.params.length === 0 && !only) return <p class="muted">This method has nothing to tune.</p>;
  return (
    <>
      {method.params.map(({ name, tex, meaning, log, condition }, i) => {
        const { value, slider, proved, holds } = plan.params[i];
        if (only && !only.includes(name)) return null;
        return (
          <Slider
            key={`${method.id} ${name}`}
            {...{ name, tex, meaning, log }}
            value={spec.params[name] ?? value}
            range={slider}
            proved={
              plan.hasTheorem && condition
                ? { from: proved[0] ?? -Infinity, to: proved[1] ?? Infinity, condition, holds }
                : undefined
            }
            isSet={name in spec.params}
            onChange={(changed) => setParam(name, changed)}
          />
        );
      })}
    </>
  );
}

export function ProblemSliders({ only }: { only?: string[] }) {
  const moved = new Map(Object.entries(state.sliders.value));
  return (
    <>
      {scene.value?.sliders
        .filter(({ name }) => !only || only.includes(`problem.${name}`))
        .map(({ name, tex, label, min, max, default: usual }) => (
          <Slider
            key={name}
            {...{ name, tex }}
            meaning={label}
            value={moved.get(name) ?? usual}
            range={[min, max]}
            isSet={moved.has(name)}
            onChange={(value) => setSlider(name, value)}
          />
        ))}
    </>
  );
}

export const wholeSteps = (n: number) =>
  Number.isInteger(n) && n >= 1 && n <= 1e7 ? undefined : "Give a whole number from 1 to 10,000,000.";

export function Stopping() {
  const stop = activeMethod.value?.stop;
  return (
    <div class="fields">
      <span>Test</span>
      <Select
        label="Stopping test"
        value={state.paperStop.value ? "paper" : "residual"}
        options={[
          ["residual", "the residual"],
          ["paper", "the paper's own"],
        ]}
        onChange={(choice) => update({ paperStop: choice === "paper" })}
      />
      {state.paperStop.value && (
        <p class="muted">{stop ? <TeX tex={stop} /> : "This method has no test of its own, so it uses the residual."}</p>
      )}
      <span>Tolerance</span>
      <NumberField
        label="Tolerance"
        value={state.tol.value}
        check={(n) => (n < 0 ? "It cannot be negative." : undefined)}
        onChange={(tol) => update({ tol })}
      />
      <span>Most steps</span>
      <NumberField
        label="Most steps"
        value={state.maxIter.value}
        check={wholeSteps}
        onChange={(maxIter) => update({ maxIter })}
      />
    </div>
  );
}

export function Start() {
  return (
    <>
      <div class="fields">
        {scene.value?.coordinates.map(({ name }, i) => [
          <span key={name}>{plainSymbol(name)}</span>,
          <NumberField
            key={i}
            label={`Start of ${name}`}
            value={startPoint.value[i]}
            onChange={(value) => update({ start: { ...state.start.value, [name]: value } })}
          />,
        ])}
      </div>
      <button type="button" disabled={Object.keys(state.start.value).length === 0} onClick={() => update({ start: {} })}>
        Back to the problem's start
      </button>
    </>
  );
}

export function Statement() {
  return (
    <div class="statement">
      {scene.value?.statement.map((line, i) => (
        <TeX key={i} tex={line} />
      ))}
    </div>
  );
}
