// What the tools draw.
import { type Box, boundary, circle, clipPolygon } from "../figure/clip";
import type { LegendEntry } from "../figure/legend";
import type { Mark } from "../figure/marks";
import type { Palette } from "../figure/theme";
import { along, distance, dot, length, scale, subtract, unit } from "../figure/vector";
import type { HalfSpace, Vec } from "../net/protocol";
import { scene } from "../state/problem";
import { activeRun } from "../state/runs";
import { type Feel, felt, heldPoints, isKnown, pointsAway, tool } from "../state/tools";
import { restingCamera } from "./camera";
import { pathOf } from "./place";

/** More balls than this would be one blot. */
const MOST_BALLS = 60;

function ballMarks(k: number, colors: Palette): Mark[] {
  const [layer, steps] = [scene.value?.layers[0], activeRun.value?.steps];
  const center = layer?.solution;
  if (!center || !steps) return [];
  const points = pathOf(steps, layer).filter((_, i) => i < MOST_BALLS && steps[i].k <= k);
  return points.map((point, i) => ({
    kind: "line",
    points: circle(center, distance(point, center), [1, 0], [0, 1]),
    stroke: colors.ball,
    ...(i === points.length - 1 ? { width: 2 } : { width: 1.2, alpha: 0.55 }),
  }));
}

const ahead = ({ at, current }: Feel): HalfSpace => ({ normal: scale(current, -1), offset: -dot(current, at) });

function signpostMarks(feels: Feel[], box: Box, colors: Palette): Mark[] {
  const solution = scene.value?.layers[0].solution;
  const corners = [box.lo, [box.hi[0], box.lo[1]], box.hi, [box.lo[0], box.hi[1]]];
  const shade = (sides: HalfSpace[], alpha: number): Mark => ({
    kind: "face",
    points: clipPolygon(corners, sides),
    fill: colors.cut,
    alpha,
  });
  if (feels.length === 0) return [];
  return [
    // Over a shaded set, one more wash is all that the eye can take apart.
    ...(scene.value?.layers.some(({ region }) => region)
      ? []
      : feels.map((feel) => shade([ahead(feel)], Math.min(0.05, 0.15 / feels.length)))),
    shade(feels.map(ahead), 0.16),
    ...feels.map((feel): Mark => {
      const stroke = solution && pointsAway(feel, solution) ? colors.alarm : colors.cut;
      return { kind: "line", points: boundary(ahead(feel), box, []), stroke, width: 1.5 };
    }),
  ];
}

/** Each arrow's part along the line that joins the two points. */
function pairMarks([u, v]: Feel[], stretch: number, colors: Palette): Mark[] {
  if (!v || distance(u.at, v.at) === 0) return [];
  const line = unit(subtract(v.at, u.at));
  const feet = [u, v].map(({ at, current }) => along(at, stretch * dot(current, line), line));
  return [
    { kind: "line", points: [u.at, v.at], stroke: colors.muted },
    {
      kind: "segments",
      pairs: [u, v].map(({ at, current }, i) => [along(at, stretch, current), feet[i]]),
      stroke: colors.muted,
      dash: [2, 4],
    },
    ...[u, v].map(({ at }, i): Mark => ({ kind: "arrow", from: at, to: feet[i], stroke: colors.rose, width: 4 })),
  ];
}

const NAMES: Partial<Record<typeof tool.value, string[]>> = { pair: ["u", "v"], probe: ["u"] };

export function toolMarks(k: number, box: Box, colors: Palette): Mark[] {
  if (tool.value === "balls") return ballMarks(k, colors);
  if (tool.value === "" || !felt.value) return [];
  const { feels, strongest } = felt.value;
  const known = feels.filter(isKnown);
  const moving = known.filter(({ current }) => length(current) > 0);
  // Inside a step there are two, and the predictor's is drawn as long as the way to it.
  const [predictor, here] = tool.value === "arrow" && moving.length === 2 ? moving : [];
  const stretch = here
    ? distance(predictor.at, here.at) / length(predictor.current)
    : (0.4 * Math.min(...(restingCamera.value?.half ?? [1]))) / (strongest || 1);
  const points: Vec[] = heldPoints.value.length > 0 ? feels.map(({ at }) => at) : [];
  const names = NAMES[tool.value] ?? [];
  return [
    ...(tool.value === "probe" ? signpostMarks(moving, box, colors) : []),
    ...(tool.value === "pair" ? pairMarks(known, stretch, colors) : []),
    ...moving.map(
      ({ at, current }): Mark => ({
        kind: "arrow",
        from: at,
        to: along(at, stretch, current),
        stroke: colors.ink,
        width: 2.2,
        alpha: at === here?.at ? 0.4 : 1,
      }),
    ),
    ...points.map(
      (at): Mark => ({
        kind: "dots",
        points: [at],
        marker: "circle",
        radius: 7,
        fill: colors.paper,
        stroke: colors.ink,
        width: 2.2,
      }),
    ),
    ...points
      .slice(-names.length)
      .flatMap((at, i): Mark[] =>
        names[i] ? [{ kind: "label", at, text: [{ text: names[i], italic: true }], color: colors.ink, gap: 12 }] : [],
      ),
  ];
}

export function toolLegend(colors: Palette): LegendEntry[] {
  const current = { label: "the current here", line: { stroke: colors.ink, width: 2.2 }, arrow: true };
  return {
    "": [],
    arrow: [current],
    pair: [current, { label: "its part along the line", line: { stroke: colors.rose, width: 3 }, arrow: true }],
    probe: [current, { label: "ahead of every arrow", area: { fill: colors.cut, alpha: 0.25, stroke: colors.cut } }],
    balls: [{ label: "circles round the solution", line: { stroke: colors.ball, width: 1.6 } }],
  }[tool.value];
}
