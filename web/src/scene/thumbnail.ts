// A problem's picture in the gallery, drawn from a real run.
import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { circle } from "../figure/clip";
import type { Drawing } from "../figure/Figure";
import { type Mark, projectMarks } from "../figure/marks";
import { inset, Plot } from "../figure/plot";
import type { Size } from "../figure/shapes";
import { methodLook, palette } from "../figure/theme";
import { ask } from "../net/job";
import type { Scene, Step } from "../net/protocol";
import type { Run } from "../state/runs";
import { fitCamera } from "./framing";
import { Orbit } from "./orbit";
import { networkFrame, roadShapes } from "./roads";
import { solutionMarks, tracksOf, trailMarks } from "./runMarks";
import { scenery } from "./sets";

const STEPS = 150;
/** Pictures are fetched one after another, however many files the gallery holds. */
let queue = Promise.resolve();

async function fetchPicture(id: string): Promise<{ scene: Scene; run: Run }> {
  const scene = await ask("scene", { problem: id }, "scene");
  const { method, params } = scene;
  const steps: Step[] = [];
  const request = {
    problem: id,
    method,
    params,
    maxIter: STEPS,
    detail: true,
    coords: scene.coordinates.map(({ index }) => index),
  };
  const done = await ask("run", request, "done", () => ({ steps: (batch) => steps.push(...batch.steps) }));
  return { scene, run: { spec: { method, params, printed: false }, layout: "", sliders: {}, steps, thinned: false, done } };
}

function shapes({ scene, run }: { scene: Scene; run: Run }, size: Size) {
  const colors = palette.value;
  if (scene.network && !scene.network.picture) {
    const { center, half } = networkFrame(scene.network);
    const plot = Plot.equal(inset(size, 0, 0, 0, 0), center, half);
    return roadShapes(scene.network, run.steps[run.steps.length - 1], plot, colors, { labelled: false });
  }
  const camera = fitCamera(scene, scene.start, [run], true);
  const view =
    scene.axes.length === 3
      ? new Orbit(inset(size, -20, -20, -20, -20), camera)
      : Plot.equal(inset(size, 0, 0, 0, 0), camera.center, camera.half);
  const { marks, solids } = scenery(scene, view.box, colors);
  const flattened = solids.map((solid): Mark => {
    const points =
      "face" in solid ? solid.face : view instanceof Orbit ? circle(solid.center, solid.radius, view.right, view.up) : [];
    return { kind: "face", points, fill: solid.color, alpha: "face" in solid ? solid.opacity : 0.25 };
  });
  const racer = { run, name: "", look: methodLook(run.done?.method) };
  const trails = tracksOf(racer, scene, {}).flatMap((track) => trailMarks(track, 0, STEPS, colors));
  const all = [...flattened, ...marks, ...trails, ...solutionMarks(scene, racer, colors)];
  return projectMarks(
    all.filter(({ kind }) => kind !== "label"),
    view,
    colors.paper,
  );
}

const drawers = new Map<string, (size: ReadonlySignal<Size>) => Drawing>();

/** The problem is a gallery id, or a text with a line break. */
export function thumbnail(problem: string): (size: ReadonlySignal<Size>) => Drawing {
  const known = drawers.get(problem);
  if (known) return known;
  const picture = signal<{ scene: Scene; run: Run } | null>(null);
  // A problem that cannot be drawn keeps a blank card; opening it shows the error.
  queue = queue.then(async () => {
    picture.value = await fetchPicture(problem).catch(() => null);
  });
  const draw = (size: ReadonlySignal<Size>) => ({
    still: computed(() => (picture.value ? [shapes(picture.value, size.value)] : [])),
    moving: computed(() => []),
  });
  drawers.set(problem, draw);
  return draw;
}
