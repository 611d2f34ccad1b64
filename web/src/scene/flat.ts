// The scene in two dimensions.
import { computed, type ReadonlySignal } from "@preact/signals";
import type { Drawing } from "../figure/Figure";
import type { Drag } from "../figure/gestures";
import { textBoxes } from "../figure/labels";
import { type LegendEntry, legend } from "../figure/legend";
import { symbol } from "../figure/lettering";
import { type Mark, projectMarks } from "../figure/marks";
import { axes, inset, Plot } from "../figure/plot";
import type { Size, Span } from "../figure/shapes";
import { type Palette, palette } from "../figure/theme";
import { add, length, scale, subtract } from "../figure/vector";
import type { Scene, Vec } from "../net/protocol";
import { scene } from "../state/problem";
import { dropProbe, tool } from "../state/tools";
import { camera, panBy, zoomBy } from "./camera";
import { fieldShown, followField } from "./field";
import { dragHandle, editorHandles, handleAt, sceneKey, tidy } from "./handles";
import { followLevels, levelLegend } from "./levels";
import { scenery, sceneryLegend } from "./sets";
import { runLegend, story } from "./story";
import { toolLegend, toolMarks } from "./toolMarks";

export function axisTitle(s: Scene, axis: number): Span[] {
  const coordinate = s.coordinates[s.axes[axis]];
  return coordinate ? symbol(coordinate.name, coordinate.label) : symbol("k", "step");
}

export function sceneLegend(s: Scene, colors: Palette): LegendEntry[] {
  const field = { label: `field ${s.field}`, line: { stroke: colors.muted }, arrow: true };
  return [
    ...runLegend.value,
    ...toolLegend(colors),
    ...sceneryLegend(s, colors),
    ...levelLegend(),
    ...(fieldShown.value ? [field] : []),
  ];
}

const LEFT = 50;
const CLICK = 6;

export function drawFlatScene(size: ReadonlySignal<Size>): Drawing {
  const flatScene = computed(() => (scene.value?.axes.length === 2 ? scene.value : null));
  const key = computed(() =>
    legend(
      flatScene.value ? sceneLegend(flatScene.value, palette.value) : [],
      size.value.width < 420 ? 6 : LEFT,
      size.value.width - 8,
      palette.value,
    ),
  );
  const top = computed(() => key.value.height);
  const againstK = computed(() => flatScene.value?.axes[0] === -1);
  const plot = computed(() => {
    const [view, rect] = [camera.value, inset(size.value, LEFT, top.value, 10, 36)];
    if (view?.center.length !== 2) return null;
    return againstK.value
      ? new Plot(rect, { lo: subtract(view.center, view.half), hi: add(view.center, view.half) })
      : Plot.equal(rect, view.center, view.half);
  });
  const field = followField(
    computed(
      () =>
        plot.value && {
          box: plot.value.box,
          spacing: (46 * (plot.value.box.hi[0] - plot.value.box.lo[0])) / plot.value.rect.width,
        },
    ),
  );
  const levels = followLevels(computed(() => plot.value?.box));
  const backdrop = computed(() => {
    const [s, view, colors] = [flatScene.value, plot.value, palette.value];
    if (!s || !view) return [];
    const { grid, frame } = axes(view, { title: axisTitle(s, 0), whole: againstK.value }, { title: axisTitle(s, 1) }, colors);
    const marks = [...field.marks.value, ...levels.marks.value, ...scenery(s, view.box, colors).marks];
    return [grid, ...projectMarks(marks, view, colors.paper, textBoxes(frame)), ...frame];
  });
  const grips = (): Mark[] => [
    {
      kind: "dots",
      points: editorHandles.value.map(({ at }) => at),
      marker: "square",
      radius: 4.5,
      fill: palette.value.paper,
      stroke: palette.value.ink,
      width: 1.5,
    },
  ];
  const runs = story(
    computed(() => flatScene.value && plot.value),
    backdrop,
    (k) => [...(plot.value ? toolMarks(k, plot.value.box, palette.value) : []), ...grips()],
  );
  const toWorld = (pixels: Vec) => {
    const view = plot.peek();
    return view ? subtract(view.unproject(pixels), view.unproject([0, 0])) : [0, 0];
  };
  const pan = (pixels: Vec) => panBy(toWorld(scale(pixels, -1)));
  const under = (at: Vec | null, byTouch = false) => {
    const view = plot.peek();
    return at && view ? handleAt(at, view, byTouch) : undefined;
  };
  /** A press that hardly moves is a click, and drops a probe. */
  const panOrDrop = (pressed: Vec): Drag => {
    let travelled = 0;
    return {
      move(_, by) {
        travelled += length(by);
        if (tool.peek() !== "probe" || travelled > CLICK) pan(by);
      },
      end(lifted) {
        if (lifted && tool.peek() === "probe" && travelled <= CLICK) dropProbe(plot.peek()?.unproject(pressed).map(tidy));
      },
    };
  };
  return {
    backdrop,
    still: computed(() => [key.value.shapes, ...runs.still.value]),
    moving: runs.moving,
    pending: field.pending,
    dispose() {
      field.dispose();
      levels.dispose();
    },
    gestures: {
      hover: (at) => (under(at) ? "move" : "grab"),
      press(at, event) {
        const handle = under(at, event.pointerType === "touch");
        return handle ? dragHandle(handle, at, toWorld) : panOrDrop(at);
      },
      zoom(at, factor, by) {
        if (by[0] || by[1]) pan(by);
        zoomBy(factor, plot.peek()?.unproject(at));
      },
      key: (event) => sceneKey(event, toWorld, (pixels) => panBy(toWorld(pixels))),
    },
  };
}
