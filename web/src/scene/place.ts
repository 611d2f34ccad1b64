import { axisVector, mix } from "../figure/vector";
import type { Layer, Region, Step, Vec } from "../net/protocol";
import { indexAt } from "../state/steps";

/** Puts a vector of listed coordinates into the picture. A problem with one coordinate is drawn against k. */
export function place(layer: Layer, w: Vec, k: number): Vec {
  const point = layer.coordinates.map((at, axis) => layer.shift[axis] + layer.scale * w[at]);
  return point.length === 1 ? [k, point[0]] : point;
}

const paths = new WeakMap<Step[], WeakMap<Layer, Vec[]>>();

/** Returns every iterate in the picture, computed once for each run and layer. */
export function pathOf(steps: Step[], layer: Layer): Vec[] {
  const byLayer = paths.get(steps) ?? new WeakMap<Layer, Vec[]>();
  const points = byLayer.get(layer) ?? steps.map((step) => place(layer, (layer.image && step.image) || step.w, step.k));
  paths.set(steps, byLayer.set(layer, points));
  return points;
}

/** Returns where a path is at k, which may lie between two steps. */
export function headAt(steps: Step[], points: Vec[], k: number): Vec {
  const i = indexAt(steps, k);
  const next = steps[i + 1];
  return next ? mix(points[i], points[i + 1], (k - steps[i].k) / (next.k - steps[i].k)) : points[i];
}

/** Returns one corner on each axis, or none if the axes are not a whole simplex. */
export function simplexCorners(region?: Region): Vec[] {
  const flat = region?.flat;
  return flat?.normal.every((n) => n !== 0)
    ? flat.normal.map((n, axis) => axisVector(flat.normal.length, axis, flat.offset / n))
    : [];
}

/** Puts the point that a method remembers in place of each iterate. */
export const alongTrail = (steps: Step[]) => steps.map((step) => ({ ...step, w: step.trail ?? step.w }));
