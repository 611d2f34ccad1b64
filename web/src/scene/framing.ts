// The geometry of a view: what box holds what.
import { range, sum } from "d3-array";
import { boxAround, boxCenter, boxDiagonal, nearestOn } from "../figure/clip";
import { axisVector, distance, length, mix, scale, subtract } from "../figure/vector";
import type { Layer, Scene, Step, Vec } from "../net/protocol";
import type { Run } from "../state/runs";
import type { Camera } from "../state/state";
import { alongTrail, pathOf, place, simplexCorners } from "./place";

const USUAL_ANGLES = { azimuth: 0.5, elevation: 0.4 };

export function cameraAround(points: Vec[], margin: number): Camera {
  const box = boxAround(points);
  const [center, extent] = [boxCenter(box), scale(subtract(box.hi, box.lo), margin / 2)];
  const largest = Math.max(...extent) || Math.max(1, length(center) / 2);
  return { center, half: extent.map((half) => Math.max(half, largest * (center.length === 3 ? 0.6 : 1e-6))), ...USUAL_ANGLES };
}

function setCorners({ region }: Layer, dimension: number): Vec[] {
  const { ball, corners = simplexCorners(region) } = region ?? {};
  if (ball?.axes.length === dimension) return [-1, 1].map((side) => ball.center.map((c) => c + side * ball.radius));
  if (corners.length > 0) return corners;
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
  const settled = shown.flatMap(({ done, steps }) => (done?.status === "converged" ? steps.slice(-1) : []));
  const magnitude = Math.max(length(start), ...settled.map(({ w }) => length(w)));
  const withTrails = [
    ...shown,
    ...shown.filter(({ steps }) => steps[0]?.trail).map((run) => ({ ...run, steps: alongTrail(run.steps) })),
  ];
  const points = s.layers.flatMap((layer) => {
    const walked = [
      ...(layer.image ? [] : [place(layer, start, 0)]),
      ...(layer === s.layers[0] ? withTrails : shown).flatMap((run) => framedPoints(run, layer)),
    ];
    const known = [...walked, ...(layer.solution?.length === s.axes.length ? [layer.solution] : [])];
    if (known.length === 0) return [];
    const rows = s.axes[0] < 0 ? [] : s.rows.map((row) => nearestOn(row, known[0]));
    const size = (some: Vec[]) => boxDiagonal(boxAround(some));
    const standsStill = size(known) <= 1e-5 * Math.max(magnitude, length(known[0]));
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

/** Digits far below a pixel would only lengthen the link. */
export function rounded({ center, half, azimuth, elevation }: Camera): Camera {
  const digits = Math.min(17, 5 + Math.max(0, Math.ceil(Math.log10(length(center) / Math.max(...half)))));
  const round = (value: number) => Number(value.toPrecision(digits));
  return { center: center.map(round), half: half.map(round), azimuth: round(azimuth), elevation: round(elevation) };
}

/** Frames what moves in a step. What is only wanted, such as the solution, is left out if the step would shrink by more than `shrink`. */
export function stepCamera(resting: Camera, moving: Vec[], wanted: Vec[], shrink: number): Camera {
  const size = (points: Vec[]) => boxDiagonal(boxAround(points));
  const framed = [...moving, ...wanted.filter((point) => size([...moving, point]) <= shrink * size(moving))];
  const inSpace = resting.center.length === 3;
  const { center, half } = cameraAround(size(moving) > 0 ? framed : [...moving, ...wanted], inSpace ? 1.25 : 1.5);
  const radius = Math.max(...half);
  if (inSpace) return { ...resting, center, half };
  const fits = moving.every((point) => point.every((x, i) => Math.abs(x - resting.center[i]) < 0.97 * resting.half[i]));
  if (!fits) return { ...resting, ...cameraAround(framed, 1.25) };
  return radius < 0.8 * Math.min(...resting.half) ? { ...resting, center, half: [radius, radius] } : resting;
}

/** The view holds this many steps behind the cursor, and is smoothed over as many. */
const LAG = 3;

/** Returns, for each step, a view of the rest of a converged run. It starts as the resting one, and closes in on the run's end. */
export function inwardCameras(resting: Camera, layers: Layer[], steps: Step[]): (index: number) => Camera {
  const paths = layers.map((layer) => pathOf(steps, layer));
  const [first, last, solution] = [paths[0][0], paths[0][steps.length - 1], layers[0].solution];
  const goal = solution && distance(solution, last) < 0.01 * distance(first, last) ? solution : last;
  const meeting = paths.filter(
    (points, i) => i === 0 || distance(points[steps.length - 1], goal) < 0.01 * distance(points[0], goal),
  );
  const least = 1e-11 * (length(goal) + length(resting.half));
  const reach = steps.map((_, i) => Math.log(Math.max(least, ...meeting.map((points) => distance(points[i], goal)))));
  for (let i = steps.length - 2; i >= 0; i--) reach[i] = Math.max(reach[i], reach[i + 1]);
  // A run that lands exactly has nothing more to show.
  const floor = reach.findLast((value) => value > Math.log(least)) ?? Infinity;
  const smooth = (i: number) => sum(range(LAG), (back) => Math.max(floor, reach[Math.max(0, i - LAG - back)])) / LAG;
  return (index) => {
    const [i, part] = [Math.floor(index), index % 1];
    const radius = 1.25 * Math.exp(part > 0 ? (1 - part) * smooth(i) + part * smooth(i + 1) : smooth(i));
    const share = Math.min(1, radius / Math.min(...resting.half));
    return { ...resting, center: mix(goal, resting.center, share ** 2), half: scale(resting.half, share) };
  };
}
