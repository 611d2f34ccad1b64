import { short } from "../figure/format";
import { length } from "../figure/vector";
import { scene } from "../state/problem";
import { state, update } from "../state/state";
import { chooseTool, dropProbe, type Feel, felt, isKnown, monotonicity, pointsAway, takesTools, tool } from "../state/tools";
import { Select } from "../ui/controls";
import { TeX } from "../ui/TeX";

const TOOLS = [
  ["", "none"],
  ["arrow", "the current at a point"],
  ["pair", "a pair: is F monotone?"],
  ["probe", "probes: where can the solution be?"],
  ["balls", "circles round the solution"],
] as const;

export function ToolChoice() {
  if (!takesTools(scene.value)) return <p class="muted">The tools need two coordinates as axes, and a problem with no T.</p>;
  return <Select label="Tool" value={state.tool.value} options={TOOLS} onChange={chooseTool} />;
}

function ArrowReading({ feels: [{ current }] }: { feels: Feel[] }) {
  const strength = length(current);
  if (Number.isNaN(strength)) return <span>F is not defined here.</span>;
  const still = strength <= 0.04 * (felt.value?.strongest ?? 0);
  return (
    <span>
      Strength of the current here:{" "}
      <strong class={still ? "right" : ""}>
        {short(strength, 2)}
        {still && (strength > 0 ? ", nearly still" : ", still")}
      </strong>
    </span>
  );
}

function PairReading({ feels: [u, v] }: { feels: Feel[] }) {
  if (!isKnown(u) || !isKnown(v)) return <span>F is not defined at one of the points.</span>;
  const product = monotonicity(u, v);
  return (
    <span>
      <TeX tex={String.raw`(F(u) - F(v)) \cdot (u - v) = {}`} />
      <strong class={product < 0 ? "error" : "right"}>
        {short(product)}: {product > 0 ? "they draw together" : product < 0 ? "they drift apart" : "they keep their distance"}
      </strong>
    </span>
  );
}

function probeVerdict(feels: Feel[]): [text: string, sound: boolean] {
  const solution = scene.value?.layers[0].solution;
  const known = feels.filter(isKnown);
  if (!solution) return ["No solution is known to compare with.", true];
  const wrong = known.filter((feel) => pointsAway(feel, solution)).length;
  if (wrong > 0)
    return [`The solution is behind ${known.length === 1 ? "the arrow" : `${wrong} of ${known.length} arrows`}.`, false];
  if (known.length < feels.length) return ["A probe outside the sets tells nothing.", true];
  return [`The solution is ahead of ${["the arrow", "both arrows"][known.length - 1] ?? `all ${known.length} arrows`}.`, true];
}

function ProbeReading({ feels }: { feels: Feel[] }) {
  const [verdict, sound] = probeVerdict(feels);
  return (
    <>
      <strong class={sound ? "" : "error"}>{verdict}</strong>
      <span class="row">
        <button type="button" title="Or click in the picture" onClick={() => dropProbe()}>
          Drop a probe
        </button>
        <button type="button" disabled={feels.length < 2} onClick={() => update({ points: state.points.value.slice(-1) })}>
          Clear
        </button>
      </span>
    </>
  );
}

/** What the tool in the scene reads, in words. */
export function ToolReading() {
  const held = state.points.value.length > 0;
  const Reading = { "": null, balls: null, pair: PairReading, probe: ProbeReading, arrow: held ? ArrowReading : null }[
    tool.value
  ];
  return (
    Reading && (
      <div class="row reading" data-reading>
        {felt.value && <Reading feels={felt.value.feels} />}
      </div>
    )
  );
}
