// Things in the scene that can be dragged.
import { computed, signal } from "@preact/signals";
import { nearestOn } from "../figure/clip";
import { ARROW_KEYS, type Drag } from "../figure/gestures";
import type { Projector } from "../figure/marks";
import { add, distance, dot, scale, subtract } from "../figure/vector";
import type { Layer, Scene, Vec } from "../net/protocol";
import { runsHidden } from "../state/focus";
import { scene, startPoint } from "../state/problem";
import { dragging, state, update } from "../state/state";
import { heldPoints } from "../state/tools";
import { camera, fit, moveCamera, zoomBy } from "./camera";
import { startHandles } from "./runMarks";

export interface Handle {
  at: Vec;
  moveTo(point: Vec): void;
  release?(): void;
}

/** Rounds to about a thousandth of the view, so that a dragged value reads well. */
export function tidy(value: number): number {
  const digits = Math.ceil(2.7 - Math.log10(Math.min(...(camera.peek()?.half ?? [1]))));
  return Number(value.toFixed(Math.min(100, Math.max(0, digits))));
}

/** The editor puts here how to write a moved start into its file. */
export const saveStart = signal<(() => void) | undefined>(undefined);

/** Where a simplex has one entry off the axes, that entry follows the others. */
function complements(s: Scene, layer: Layer, point: Vec): [string, number][] {
  const tops = layer.region?.chances
    ? layer.region.halfSpaces.filter(({ normal }) => normal.some((n) => n * layer.scale > 0))
    : [];
  return tops.flatMap(({ normal, offset }) => {
    const { block, chance } = s.coordinates[layer.coordinates[normal.findIndex(Boolean)]];
    const hidden = s.coordinates.filter((c, i) => c.chance && c.block === block && !layer.coordinates.includes(i));
    return chance && hidden.length === 1 ? [[hidden[0].name, tidy(offset - dot(normal, point))]] : [];
  });
}

const starts = computed((): Handle[] => {
  const s = scene.value;
  if (!s || runsHidden.value) return [];
  return startHandles(s, startPoint.value).map(({ layer, at }) => ({
    at,
    release: saveStart.value,
    moveTo(point) {
      const flat = layer.region?.flat;
      const target = (flat ? nearestOn(flat, point) : point).slice(-layer.coordinates.length);
      const moved = layer.coordinates.map((i, axis) => [
        s.coordinates[i].name,
        tidy((target[axis] - layer.shift[axis]) / layer.scale),
      ]);
      update({ start: { ...state.start.peek(), ...Object.fromEntries([...moved, ...complements(s, layer, target)]) } });
    },
  }));
});

/** The newest comes first, so that the arrow keys move it. */
const toolHandles = computed((): Handle[] =>
  heldPoints.value
    .map((at, i) => ({ at, moveTo: (point: Vec) => update({ points: heldPoints.peek().with(i, point.map(tidy)) }) }))
    .reverse(),
);

/** The editor puts the handles of sets and constraints here. */
export const editorHandles = signal<Handle[]>([]);

export function handleAt(pixel: Vec, projector: Projector, byTouch = false): Handle | undefined {
  const away = (handle: Handle) => distance(projector.project(handle.at), pixel);
  return [...toolHandles.peek(), ...starts.peek(), ...editorHandles.peek()]
    .sort((a, b) => away(a) - away(b))
    .find((handle) => away(handle) <= (byTouch ? 28 : 14));
}

/** toWorld turns a shift in pixels into one in the picture. */
export function dragHandle(handle: Handle, pressed: Vec, toWorld: (pixels: Vec) => Vec): Drag {
  // The view would otherwise jump out from under the hand.
  if (state.inward.peek()) moveCamera(() => ({}));
  dragging.value = true;
  return {
    holds: true,
    move: (at) => handle.moveTo(add(handle.at, toWorld(subtract(at, pressed)))),
    end() {
      handle.release?.();
      dragging.value = false;
    },
  };
}

/** With the scene in focus: arrows move the tool or the start, or with Shift the view; + and − zoom. */
export function sceneKey(event: KeyboardEvent, toWorld: (pixels: Vec) => Vec, shiftView: (pixels: Vec) => void): boolean {
  const arrow = ARROW_KEYS[event.key];
  const [start] = [...toolHandles.peek(), ...starts.peek()];
  // A click also gives the focus, but then the arrows should go on stepping through the run.
  const byKeyboard = event.target instanceof Element && !event.target.hasAttribute("data-pressed");
  if (arrow && event.shiftKey && byKeyboard) shiftView(scale(arrow, 30));
  else if (arrow && start && byKeyboard) {
    start.moveTo(add(start.at, toWorld(scale(arrow, 8))));
    start.release?.();
  } else if (event.key === "+" || event.key === "=") zoomBy(0.8);
  else if (event.key === "-") zoomBy(1.25);
  else if (event.key === "0") fit();
  else return false;
  return true;
}
