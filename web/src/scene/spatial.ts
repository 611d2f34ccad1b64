// The scene in three dimensions. WebGL draws the solids, and only when the view changes; paths and labels go on top.
import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { contains } from "../figure/clip";
import type { Drawing } from "../figure/Figure";
import { overlap, textBoxes } from "../figure/labels";
import { legend } from "../figure/legend";
import { textWidth } from "../figure/lettering";
import { type Mark, projectMarks } from "../figure/marks";
import { axisTicks, inset } from "../figure/plot";
import { type Shape, type Size, text } from "../figure/shapes";
import { blend, magnification, type Palette, palette } from "../figure/theme";
import { along, axisVector, clamp, distance, scale, subtract, unit } from "../figure/vector";
import type { Scene, Vec } from "../net/protocol";
import { inAnatomy } from "../state/anatomy";
import { noWebGL, scene } from "../state/problem";
import { indexAt } from "../state/steps";
import { camera, moveCamera, panBy, zoomBy } from "./camera";
import { followField } from "./field";
import { axisTitle, sceneLegend } from "./flat";
import { dragHandle, handleAt, sceneKey } from "./handles";
import { followLevels } from "./levels";
import { Orbit } from "./orbit";
import { headAt, pathOf } from "./place";
import { scenery } from "./sets";
import type { SolidRenderer, Wires } from "./solids";
import { story, tracks } from "./story";

/** Returns the grid on the three back walls, and the ticks and titles along three outer edges. */
function walls(s: Scene, view: Orbit, colors: Palette): { wires: Wires[]; labels: Shape[] } {
  const { far, near } = view.corners();
  const [grid, edges]: [Vec, Vec][][] = [[], []];
  const labels: Shape[] = [];
  for (const axis of [0, 1, 2]) {
    const others = [0, 1, 2].filter((other) => other !== axis);
    const outer = others.map((other) => far.with(other, near[other]));
    for (const corner of [far, ...outer]) edges.push([corner, corner.with(axis, near[axis])]);
    // Level axes are labelled along the floor's front edges, and the upright one on the left.
    const edge = axis < 2 ? outer[0] : outer.toSorted((a, b) => view.project(a)[0] - view.project(b)[0])[0];
    const [from, to] = [edge, edge.with(axis, near[axis])].map(view.project);
    const onScreen = distance(from, to);
    const tangent = unit(subtract(to, from));
    const outward = scale(
      [-tangent[1], tangent[0]],
      Math.sign((from[1] - view.middle[1]) * tangent[0] - (from[0] - view.middle[0]) * tangent[1]),
    );
    let widest = 0;
    for (const { at, label } of axisTicks(view.box.lo[axis], view.box.hi[axis], Math.min(5, onScreen / 55))) {
      for (const corner of outer) grid.push([far.with(axis, at), corner.with(axis, at)]);
      const width = textWidth(label, { size: 11 });
      const [x, y] = along(view.project(edge.with(axis, at)), 9 + (width / 2) * Math.abs(outward[0]), outward);
      widest = Math.max(widest, width);
      if (onScreen > 50) labels.push(text(x, y, label, { color: colors.muted, size: 11, align: "middle" }));
    }
    const title = axisTitle(s, axis);
    const clearance = 26 + Math.abs(outward[0]) * (widest - 6 + (axis < 2 ? textWidth(title) / 2 : 0));
    const [x, y] = along([(from[0] + to[0]) / 2, (from[1] + to[1]) / 2], clearance, outward);
    if (onScreen > 20) labels.unshift(text(x, y, title, { color: colors.ink, align: "middle", upright: axis === 2 }));
  }
  // Where two axes meet, the first label is enough.
  const boxes = textBoxes(labels);
  return {
    wires: [
      { pairs: grid, color: blend(colors.grid, colors.rule, 0.25) },
      { pairs: edges, color: colors.rule },
    ],
    labels: labels.filter((_, i) => boxes.slice(0, i).every((earlier) => overlap(earlier, boxes[i]) === 0)),
  };
}

/** A path's shadow on the floor, and a plumb line to it, are what give the eye its depth. */
function shadowMarks(view: Orbit, k: number, colors: Palette): Mark[] {
  const floor = view.corners().far[2];
  return tracks.value.flatMap(({ racer: { run, look }, layer, second }): Mark[] => {
    const points = pathOf(run.steps, layer);
    const [head, last] = [headAt(run.steps, points, k), indexAt(run.steps, k)];
    if (second || inAnatomy.value || !contains(view.box, head)) return [];
    const shadow = [...points.slice(Math.max(0, last - 200), last + 1), head].map((point) => point.with(2, floor));
    return [
      { kind: "line", points: shadow, stroke: colors.muted, alpha: 0.3, width: 1.3 },
      { kind: "line", points: [head, head.with(2, floor)], stroke: look.color, alpha: 0.6, dash: [2, 3] },
    ];
  });
}

function turn([x, y]: Vec): void {
  moveCamera(({ azimuth, elevation }) => ({ azimuth: azimuth - x / 150, elevation: clamp(elevation + y / 150, -1.5, 1.5) }));
}

function startRenderer(canvas: HTMLCanvasElement) {
  const renderer = signal<SolidRenderer | null>(null);
  const restored = signal(0);
  let disposed = false;
  const giveUp = () => {
    noWebGL.value = true;
  };
  // The buffer is kept so that the picture can be exported.
  const context = canvas.getContext("webgl2", { antialias: true, alpha: true, depth: false, preserveDrawingBuffer: true });
  if (!context) queueMicrotask(giveUp);
  else {
    import("./solids")
      .then(({ SolidRenderer }) => {
        if (!disposed) renderer.value = new SolidRenderer(canvas, context);
      })
      .catch(giveUp);
  }
  canvas.addEventListener("webglcontextrestored", () => setTimeout(() => restored.value++));
  return {
    ready: computed(() => ({ renderer: renderer.value, generation: restored.value })),
    dispose() {
      disposed = true;
      renderer.peek()?.dispose();
    },
  };
}

export function drawSpatialScene(size: ReadonlySignal<Size>): Drawing {
  const underlay = document.createElement("canvas");
  const gl = startRenderer(underlay);
  const spatialScene = computed(() => (scene.value?.axes.length === 3 ? scene.value : null));
  const key = computed(() => {
    const shadow = { label: "shadow", line: { stroke: palette.value.muted, alpha: 0.4 } };
    return legend(
      spatialScene.value ? [...sceneLegend(spatialScene.value, palette.value), ...(inAnatomy.value ? [] : [shadow])] : [],
      12,
      size.value.width - 8,
      palette.value,
    );
  });
  const top = computed(() => key.value.height);
  const orbit = computed(() =>
    camera.value?.center.length === 3 ? new Orbit(inset(size.value, 44, top.value, 24, 30), camera.value) : null,
  );
  const field = followField(
    computed(() => orbit.value && { box: orbit.value.box, spacing: Math.max(...orbit.value.camera.half) / 2.1 }),
  );
  const levels = followLevels(computed(() => orbit.value?.box));
  const stage = computed(() => {
    const [s, view] = [spatialScene.value, orbit.value];
    return s && view && { view, ...scenery(s, view.box, palette.value), ...walls(s, view, palette.value) };
  });
  const redrawUnderlay = (density = devicePixelRatio * magnification.value) => {
    const set = stage.value;
    if (set) gl.ready.value.renderer?.draw(set.view, size.value, density, set.solids, set.wires);
  };
  const stopRendering = effect(() => redrawUnderlay());
  const backdrop = computed(() => {
    const set = stage.value;
    if (!set) return [];
    const marks = [...field.marks.value, ...levels.marks.value, ...set.marks];
    return [...projectMarks(marks, set.view, palette.value.paper, textBoxes(set.labels)), ...set.labels];
  });
  const runs = story(
    computed(() => spatialScene.value && orbit.value),
    backdrop,
    (k) => (orbit.value ? shadowMarks(orbit.value, k, palette.value) : []),
  );
  const toWorld = (pixels: Vec) => orbit.peek()?.toWorld(pixels) ?? axisVector(3, 0, 0);
  const pan = (pixels: Vec) => panBy(toWorld(scale(pixels, -1)));
  const under = (at: Vec | null, byTouch = false) => {
    const view = orbit.peek();
    return at && view ? handleAt(at, view, byTouch) : undefined;
  };
  return {
    underlay,
    redrawUnderlay,
    backdrop,
    still: computed(() => [key.value.shapes, ...runs.still.value]),
    moving: runs.moving,
    pending: field.pending,
    dispose() {
      stopRendering();
      field.dispose();
      levels.dispose();
      gl.dispose();
    },
    gestures: {
      hover: (at) => (under(at) ? "move" : "grab"),
      press(at, event) {
        const handle = under(at, event.pointerType === "touch");
        return handle
          ? dragHandle(handle, at, toWorld)
          : { move: (_, by) => (event.shiftKey || event.button === 1 ? pan(by) : turn(by)) };
      },
      zoom(_, factor, by) {
        if (by[0] || by[1]) pan(by);
        zoomBy(factor);
      },
      key: (event) => sceneKey(event, toWorld, turn),
    },
  };
}
