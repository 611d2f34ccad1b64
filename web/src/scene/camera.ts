// What is in view. The camera is chosen once for each picture and then moves only when asked to.
import { computed, effect, signal, untracked } from "@preact/signals";
import { boxAround, boxCenter, boxDiagonal, nearestOn } from "../figure/clip";
import { add, axisVector, distance, length, mix, scale, subtract } from "../figure/vector";
import type { Layer, Scene, Vec } from "../net/protocol";
import { anatomy, inAnatomy } from "../state/anatomy";
import { animate } from "../state/animate";
import { pictureKey, scene, sceneIsCurrent, startPoint } from "../state/problem";
import { type Run, runs } from "../state/runs";
import { type Camera, dragging, state, update } from "../state/state";
import { pathOf, place } from "./place";

const USUAL_ANGLES = { azimuth: 0.5, elevation: 0.4 };

function cameraAround(points: Vec[], margin: number): Camera {
  const box = boxAround(points);
  const [center, extent] = [boxCenter(box), scale(subtract(box.hi, box.lo), margin / 2)];
  const largest = Math.max(...extent) || Math.max(1, length(center) / 2);
  return { center, half: extent.map((half) => Math.max(half, largest * (center.length === 3 ? 0.6 : 1e-6))), ...USUAL_ANGLES };
}

function setCorners({ region }: Layer, dimension: number): Vec[] {
  const { ball, flat } = region ?? {};
  if (ball?.axes.length === dimension) return [-1, 1].map((side) => ball.center.map((c) => c + side * ball.radius));
  if (flat?.normal.every((n) => n !== 0)) return flat.normal.map((n, axis) => axisVector(dimension, axis, flat.offset / n));
  const sides = region?.halfSpaces.filter(({ normal }) => normal.filter(Boolean).length === 1) ?? [];
  if (sides.length !== 2 * dimension) return [];
  // A box has a lower and an upper side for each axis, and so two opposite corners.
  return [-1, 1].map((sign) =>
    sides
      .filter(({ normal }) => normal.some((n) => n * sign > 0))
      .reduce((point, side) => nearestOn(side, point), axisVector(dimension, 0, 0)),
  );
}

/** A run that does not converge is followed only until it is a few times as far out as it began. */
function framedPoints(run: Run, layer: Layer): Vec[] {
  const points = pathOf(run.steps, layer).filter((point) => point.every(Number.isFinite));
  if (run.done?.status === "converged" || points.length < 2 || layer.coordinates.length === 1) return points;
  const anchor = layer.solution ?? points[0];
  const reach = 4 * (distance(anchor, points[0]) || length(anchor) || 1);
  return points.filter((point) => distance(point, anchor) <= reach);
}

/** Frames the start, the solution, the bounded sets and the runs. */
export function fitCamera(s: Scene, start: Vec, shown: Run[], useRanges: boolean): Camera {
  const points = s.layers.flatMap((layer) => {
    const walked = [...(layer.image ? [] : [place(layer, start, 0)]), ...shown.flatMap((run) => framedPoints(run, layer))];
    const known = [...walked, ...(layer.solution?.length === s.axes.length ? [layer.solution] : [])];
    if (known.length === 0) return [];
    const rows = s.axes[0] < 0 ? [] : s.rows.map((row) => nearestOn(row, known[0]));
    const size = (some: Vec[]) => boxDiagonal(boxAround(some));
    const standsStill = size(known) < 1e-5 * Math.max(1, length(known[0]));
    // A set or a line far from the action would shrink it to a dot, unless there is no action to see.
    const near = (some: Vec[], times: number) => (standsStill || size([...known, ...some]) <= times * size(known) ? some : []);
    return [...(standsStill ? known.slice(0, 1) : known), ...near(setCorners(layer, s.axes.length), 12), ...near(rows, 2)];
  });
  const camera = cameraAround(points, s.axes.length === 3 ? 1.06 : 1.25);
  s.axes.forEach((at, axis) => {
    const range = useRanges && s.coordinates[at]?.range;
    if (range) [camera.center[axis], camera.half[axis]] = [(range[0] + range[1]) / 2, (range[1] - range[0]) / 2];
  });
  const [azimuth, elevation] = scale(s.angles ?? [], Math.PI / 180);
  return s.angles ? { ...camera, azimuth, elevation } : camera;
}

const home = signal<{ key: string; camera: Camera; settled: boolean } | null>(null);
/** While the anatomy looks closely at a step. */
const focus = signal<Camera | null>(null);

export const homeCamera = computed(() => (home.value?.key === pictureKey.value ? home.value.camera : null));

export const restingCamera = computed(() => {
  const chosen = state.camera.value;
  return chosen && chosen.center.length === scene.value?.axes.length ? chosen : homeCamera.value;
});

export const camera = computed(
  () => (focus.value?.center.length === scene.value?.axes.length ? focus.value : null) ?? restingCamera.value,
);

let stopGliding = () => {};

function glide(to: Camera, arrive = () => {}): void {
  stopGliding();
  const from = camera.peek() ?? to;
  stopGliding = animate(400, (t) => {
    const half = from.half.map((h, i) => h * (to.half[i] / h) ** t);
    // The centre keeps pace with the zoom, or the target would leave the view on the way in.
    const zoomed = (half[0] - from.half[0]) / (to.half[0] - from.half[0]);
    focus.value = {
      ...to,
      half,
      center: mix(from.center, to.center, Math.abs(Math.log(to.half[0] / from.half[0])) > 0.1 ? zoomed : t),
    };
    if (t === 1) arrive();
  });
}

/** Digits far below a pixel would only lengthen the link. */
function rounded({ center, half, azimuth, elevation }: Camera): Camera {
  const digits = Math.min(17, 5 + Math.max(0, Math.ceil(Math.log10(length(center) / Math.max(...half)))));
  const round = (value: number) => Number(value.toPrecision(digits));
  return { center: center.map(round), half: half.map(round), azimuth: round(azimuth), elevation: round(elevation) };
}

export function moveCamera(change: (now: Camera) => Partial<Camera>): void {
  const now = camera.peek();
  if (!now) return;
  stopGliding();
  const next = { ...now, ...change(now) };
  const tooClose = Math.max(...next.half) < 1e-13 * Math.max(1e-80, length(next.center));
  if (tooClose || Math.max(...next.half) > 1e14) return;
  focus.value = null;
  update({ camera: rounded(next) });
}

export function zoomBy(factor: number, about?: Vec): void {
  moveCamera(({ center, half }) => ({ half: scale(half, factor), center: about ? mix(about, center, factor) : center }));
}

export const panBy = (shift: Vec) => moveCamera(({ center }) => ({ center: add(center, shift) }));

const arrivedRuns = () => runs.peek().filter((run) => run !== null);

export function fit(): void {
  const s = scene.peek();
  if (s)
    moveCamera(({ azimuth, elevation }) => ({ ...fitCamera(s, startPoint.peek(), arrivedRuns(), false), azimuth, elevation }));
}

/** Chooses the first view again, as after an edit that has moved the action. */
export function rehome(): void {
  if (home.value) home.value = { ...home.value, settled: false };
}

function lookAtStep(): void {
  const [s, step, resting] = [scene.peek(), anatomy.peek(), restingCamera.peek()];
  if (!s || !step || !resting || s.axes[0] < 0) return;
  const [layer] = s.layers;
  // A race draws the first block alone.
  const drawn = s.layers.slice(0, state.runs.peek().length > 1 ? 1 : undefined).filter(({ image }) => !image);
  const points = step.phases
    .filter(({ kind }) => kind !== "trial")
    .flatMap(({ from, to }) => drawn.flatMap((each) => [place(each, from, 0), place(each, to, 0)]));
  // There is room to drag γ past the mirror point.
  const ruler = step.phases
    .filter(({ kind }) => kind === "direction" && step.plane?.gamma)
    .map(({ from, to }) => place(layer, mix(from, to, 2.5), 0));
  const close = cameraAround([...points, ...ruler, ...(layer.solution ? [layer.solution] : [])], ruler.length > 0 ? 1.4 : 1.9);
  const radius = Math.max(...close.half);
  if (radius < 0.8 * Math.min(...resting.half)) glide({ ...resting, center: close.center, half: close.half.map(() => radius) });
  else lookBack();
}

function lookBack(): void {
  const resting = restingCamera.peek();
  const rest = () => {
    focus.value = null;
  };
  if (resting && focus.peek()?.center.length === resting.center.length) glide(resting, rest);
  else rest();
}

export function followCamera(): void {
  effect(() => {
    const [s, key, arrived] = [scene.value, pictureKey.value, runs.value.every((run) => run !== null)];
    if (!s || !sceneIsCurrent.value || (home.value?.key === key && (home.value.settled || !arrived))) return;
    // The first view waits for the runs, unless the file gives its ranges.
    if (!arrived && !s.axes.every((at) => s.coordinates[at]?.range)) return;
    const moved = Object.keys(state.start.peek()).length > 0;
    untracked(() => {
      home.value = { key, camera: rounded(fitCamera(s, startPoint.value, arrivedRuns(), !moved)), settled: arrived };
    });
  });
  const step = computed(() =>
    inAnatomy.value && anatomy.value && homeCamera.value ? `${pictureKey.value}|${anatomy.value.k}` : "",
  );
  step.subscribe((key) => {
    if (key === "") lookBack();
    else if (!dragging.peek()) lookAtStep();
  });
}
