// The tools that feel the field at points of the scene: one arrow, a pair of points, and probes.
import { computed, effect, signal } from "@preact/signals";
import { add, distance, dot, length, scale, subtract } from "../figure/vector";
import { Job } from "../net/job";
import type { Scene, Vec } from "../net/protocol";
import { restingCamera } from "../scene/camera";
import { headAt, pathOf, place } from "../scene/place";
import { anatomy, inAnatomy } from "./anatomy";
import { position } from "./playback";
import { pictureKey, problemField, scene, sceneIsCurrent, sliderParams } from "./problem";
import { activeRun } from "./runs";
import { MAX_POINTS, type State, state, update } from "./state";

/** A general VI is monotone against T(x), so its signposts are no half-planes in x. */
export const takesTools = (s: Scene | null) => s?.axes.length === 2 && s.axes[0] >= 0 && !s.layers.some(({ image }) => image);

export const tool = computed(() => (takesTools(scene.value) ? state.tool.value : ""));

/** Returns the i-th of a series of points that spread evenly round the view. */
function spot(i: number): Vec {
  const { center, half } = restingCamera.value ?? { center: [0, 0], half: [1, 1] };
  const angle = 0.6 + 2.4 * i;
  return add(center, scale([Math.cos(angle), Math.sin(angle)], 0.55 * Math.min(...half))).map((x) => Number(x.toPrecision(4)));
}

/** The points that can be dragged. An arrow that has none goes with the run. */
export const heldPoints = computed((): Vec[] => {
  const given = state.points.value;
  if (tool.value === "pair") return [given[0] ?? spot(0), given[1] ?? spot(1)];
  if (tool.value === "probe") return given.length > 0 ? given : [spot(0)];
  return tool.value === "arrow" ? given.slice(0, 1) : [];
});

function pointOfRun(s: Scene): Vec[] {
  const predicted = inAnatomy.value && anatomy.value?.phases.findLast(({ kind }) => kind === "predict");
  if (predicted) return [predicted.to, anatomy.value?.phases[0].from ?? predicted.from].map((w) => place(s.layers[0], w, 0));
  const steps = activeRun.value?.steps ?? [];
  return steps.length > 0 ? [headAt(steps, pathOf(steps, s.layers[0]), position.value)] : [];
}

export function chooseTool(chosen: State["tool"]): void {
  update({ tool: chosen, points: chosen === "arrow" ? [spot(0)] : [] });
}

/** Past the limit the oldest probe makes way. */
export function dropProbe(at = spot(heldPoints.peek().length)): void {
  update({ points: [...heldPoints.peek(), at].slice(-MAX_POINTS) });
}

/** A point with the current −F there, which is NaN where it says nothing. */
export interface Feel {
  at: Vec;
  current: Vec;
}

const received = signal<{ key: string; feels: Feel[]; strongest: number } | null>(null);
const wanted = computed(() => `${pictureKey.value}|${tool.value}`);

/** `strongest` is the longest current in view, by which all arrows are scaled alike. */
export const felt = computed(() => (received.value?.key === wanted.value ? received.value : null));

export const isKnown = ({ current }: Feel) => current.every(Number.isFinite);

/** Returns ⟨F(u) − F(v), u − v⟩, as 0 if it is only rounding. */
export function monotonicity(u: Feel, v: Feel): number {
  const product = dot(subtract(v.current, u.current), subtract(u.at, v.at));
  return Math.abs(product) <= 1e-12 * (length(u.current) + length(v.current)) * distance(u.at, v.at) ? 0 : product;
}

/** Allows for the error of a computed solution. */
export const pointsAway = ({ at, current }: Feel, solution: Vec) =>
  dot(current, subtract(solution, at)) < -1e-6 * length(current) * distance(solution, at);

export function followTools(): void {
  const job = new Job("field", "tool");
  effect(() => {
    const [s, key] = [scene.value, wanted.value];
    if (!s || tool.value === "" || tool.value === "balls" || !sceneIsCurrent.value) return;
    const points = heldPoints.value.length > 0 ? heldPoints.value : pointOfRun(s);
    const sampled = [...points, ...[0, 1, 2, 3, 4].map(spot)];
    const axes = s.axes.map((at) => s.coordinates[at].name);
    const params = sliderParams(state.sliders.value);
    job.want({ problem: problemField.value, params, axes, points: sampled.flat(), signposts: tool.value === "probe" }, () => ({
      field({ arrows }) {
        const all = sampled.map((at, i) => ({ at, current: [0, 1].map((axis) => arrows[2 * i + axis] ?? Number.NaN) }));
        const strongest = Math.max(0, ...all.filter(isKnown).map(({ current }) => length(current)));
        received.value = { key, feels: all.slice(0, points.length), strongest };
      },
    }));
  });
}
