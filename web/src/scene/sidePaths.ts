// Paths that are made from a run: what its method remembers, its zigzag between two blocks, and its running average.
import { mix } from "../figure/vector";
import { findMethod } from "../net/catalog";
import type { Layer, Scene, Step } from "../net/protocol";
import type { Run } from "../state/runs";
import { alongTrail, place } from "./place";

/** Makes each path once for a list of steps, so that what is cached by path stays cached. */
function derived(make: (steps: Step[], layers: Layer[]) => Step[]) {
  const made = new WeakMap<Step[], Step[]>();
  return (run: Run, s: Scene): Run => {
    const steps =
      made.get(run.steps) ?? make(run.steps, s.layers).map((step) => ({ ...step, predictor: undefined, event: false }));
    made.set(run.steps, steps);
    return { ...run, steps };
  };
}

const trail = derived(alongTrail);

/** In a thinned run a step stands for those that were left out before it. */
export const average = derived((steps) => {
  let mean = steps[0].w;
  return steps.map((step, i) => {
    mean = mix(mean, step.w, (step.k - (steps[i - 1]?.k ?? 0)) / (step.k + 1));
    return { ...step, w: mean };
  });
});

/** The second block's points are written into the first one's coordinates, so that one layer shows both. */
const zigzag = derived((steps, [first, second]) =>
  steps.flatMap((step) => {
    const w = step.w.slice();
    place(second, step.w, step.k).forEach((value, axis) => {
      w[first.coordinates[axis]] = value;
    });
    return [...(step.k > 0 ? [{ ...step, k: step.k - 0.5 }] : []), { ...step, w }];
  }),
);

const methodOf = (run: Run) => findMethod(run.plan?.method ?? run.done?.method);

/** Returns the run as one path through both blocks, if it is best seen so. */
export const zigzagOf = (run: Run, s: Scene) =>
  methodOf(run)?.zigzag && s.layers[1] && !s.layers[1].image ? zigzag(run, s) : undefined;

export function trailOf(run: Run, s: Scene): { run: Run; name: string } | undefined {
  const name = methodOf(run)?.trail;
  return name && run.steps[0]?.trail ? { run: trail(run, s), name } : undefined;
}
