// What is in view. The camera is chosen once for each picture and then moves only when asked to.
import { computed, effect, signal, untracked } from "@preact/signals";
import { add, length, mix, scale } from "../figure/vector";
import type { Vec } from "../net/protocol";
import { anatomy, beside, inAnatomy } from "../state/anatomy";
import { animate } from "../state/animate";
import { position, togglePlay } from "../state/playback";
import { pictureKey, scene, sceneIsCurrent, startPoint } from "../state/problem";
import { activeMethod, activeRun, runs } from "../state/runs";
import { type Camera, dragging, prefersStill, state, update } from "../state/state";
import { indexAt } from "../state/steps";
import { fitCamera, inwardCameras, rounded, stepCamera } from "./framing";
import { place } from "./place";

const home = signal<{ key: string; camera: Camera; settled: boolean } | null>(null);
/** While the anatomy looks closely at a step. */
const focus = signal<Camera | null>(null);

export const homeCamera = computed(() => (home.value?.key === pictureKey.value ? home.value.camera : null));

export const restingCamera = computed(() => {
  const chosen = state.camera.value;
  return chosen && chosen.center.length === scene.value?.axes.length ? chosen : homeCamera.value;
});

export const canGoInward = computed(() => activeRun.value?.done?.status === "converged" && (scene.value?.axes[0] ?? -1) >= 0);

const inwardViews = computed(() => {
  if (!state.inward.value || !canGoInward.value || dragging.value) return null;
  const [resting, s, run] = [restingCamera.value, scene.value, activeRun.value];
  return resting && s && run && { steps: run.steps, at: inwardCameras(resting, s.layers, run.steps) };
});

const inwardCamera = computed(() => {
  if (!inwardViews.value) return null;
  const { steps, at } = inwardViews.value;
  const i = indexAt(steps, position.value);
  return at(steps[i + 1] ? i + (position.value - steps[i].k) / (steps[i + 1].k - steps[i].k) : i);
});

export const camera = computed(
  () =>
    (focus.value?.center.length === scene.value?.axes.length ? focus.value : null) ?? inwardCamera.value ?? restingCamera.value,
);

/** Switched on at the end of a run, it plays the run again. */
export function toggleInward(): void {
  update({ inward: !state.inward.peek() });
  if (state.inward.peek() && state.cursor.peek() === Infinity && !prefersStill.matches) togglePlay();
}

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

export function moveCamera(change: (now: Camera) => Partial<Camera>): void {
  const now = camera.peek();
  if (!now) return;
  stopGliding();
  const next = { ...now, ...change(now) };
  const tooClose = Math.max(...next.half) < 1e-13 * Math.max(1e-80, length(next.center));
  if (tooClose || Math.max(...next.half) > 1e14) return;
  focus.value = null;
  update({ camera: rounded(next), inward: false });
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
  if (!s || !step || !resting || s.axes[0] < 0) {
    lookBack();
    return;
  }
  const [layer] = s.layers;
  // A race draws the first block alone, as does a method whose phases are all about one point.
  const method = activeMethod.peek();
  const drawn = s.layers
    .slice(0, state.runs.peek().length > 1 || method?.trail || method?.zigzag ? 1 : undefined)
    .filter(({ image }) => !image);
  const points = step.phases
    .filter(({ kind }) => kind !== "trial")
    .flatMap(({ from, to }) => drawn.flatMap((each) => [place(each, from, 0), place(each, to, 0)]));
  // Without the plane beside it, the scene must show the solution, and leave room to drag γ past the mirror point.
  const alone = beside.peek() !== "plane";
  const ruler = step.phases
    .filter(({ kind }) => alone && kind === "direction" && step.plane?.gamma)
    .map(({ from, to }) => place(layer, mix(from, to, 2.5), 0));
  const shrink = alone ? Infinity : s.axes.length === 3 ? 1.5 : 4;
  const close = stepCamera(resting, [...points, ...ruler], layer.solution ? [layer.solution] : [], shrink);
  if (close === resting) lookBack();
  else glide(close);
}

function lookBack(): void {
  const resting = inwardCamera.peek() ?? restingCamera.peek();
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
