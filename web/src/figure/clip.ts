// Convex geometry in two or three dimensions. Everything is clipped before it is drawn, as a diverging path reaches 10¹².
import type { HalfSpace, Vec } from "../net/protocol";
import { along, axisVector, cross, distance, dot, length, mix, scale, unit } from "./vector";

export interface Box {
  lo: Vec;
  hi: Vec;
}

export const boxCenter = (box: Box) => mix(box.lo, box.hi, 0.5);
export const boxDiagonal = (box: Box) => distance(box.lo, box.hi);

export function contains({ lo, hi }: Box, point: Vec): boolean {
  for (let i = 0; i < lo.length; i++) if (!(point[i] >= lo[i] && point[i] <= hi[i])) return false;
  return true;
}

export function boxAround(points: Vec[]): Box {
  const box = { lo: points[0].slice(), hi: points[0].slice() };
  for (const point of points) {
    for (let i = 0; i < point.length; i++) {
      box.lo[i] = Math.min(box.lo[i], point[i]);
      box.hi[i] = Math.max(box.hi[i], point[i]);
    }
  }
  return box;
}

export function boxSides({ lo, hi }: Box): HalfSpace[] {
  return lo.flatMap((_, i) => [
    { normal: axisVector(lo.length, i, -1), offset: -lo[i] },
    { normal: axisVector(lo.length, i), offset: hi[i] },
  ]);
}

export const flip = ({ normal, offset }: HalfSpace): HalfSpace => ({ normal: scale(normal, -1), offset: -offset });

/** Liang and Barsky's clipping. An end that is inside is returned as the same object. */
export function clipSegment({ lo, hi }: Box, a: Vec, b: Vec): [Vec, Vec] | null {
  let [enter, leave] = [0, 1];
  for (let i = 0; i < lo.length; i++) {
    const change = b[i] - a[i];
    if (!Number.isFinite(change) || (change === 0 && (a[i] < lo[i] || a[i] > hi[i]))) return null;
    if (change === 0) continue;
    const [first, second] = [(lo[i] - a[i]) / change, (hi[i] - a[i]) / change];
    enter = Math.max(enter, Math.min(first, second));
    leave = Math.min(leave, Math.max(first, second));
  }
  return enter > leave ? null : [enter > 0 ? mix(a, b, enter) : a, leave < 1 ? mix(a, b, leave) : b];
}

/** Sutherland and Hodgman's clipping of a convex polygon. Two points stand for a segment. */
export function clipPolygon(points: Vec[], sides: HalfSpace[]): Vec[] {
  const reach = Math.max(0, ...points.map(length));
  return sides.reduce((polygon, { normal, offset }) => {
    // A polygon that lies in the side itself must not be lost to rounding.
    const slack = 1e-14 * (Math.abs(offset) + reach * length(normal));
    const excess = polygon.map((point) => dot(normal, point) - offset - slack);
    if (excess.every((amount) => amount <= 0)) return polygon;
    return polygon.flatMap((point, i) => {
      const next = (i + 1) % polygon.length;
      const kept = excess[i] <= 0 ? [point] : [];
      const crosses = excess[i] <= 0 !== excess[next] <= 0 && (polygon.length > 2 || i === 0);
      return crosses ? [...kept, mix(point, polygon[next], excess[i] / (excess[i] - excess[next]))] : kept;
    });
  }, points);
}

/** Returns unit vectors that span the plane, or the line, with this normal. */
export function tangents(normal: Vec): Vec[] {
  if (normal.length === 2) return [unit([-normal[1], normal[0]])];
  const sizes = normal.map(Math.abs);
  const first = unit(cross(normal, axisVector(3, sizes.indexOf(Math.min(...sizes)))));
  return [first, unit(cross(normal, first))];
}

export function nearestOn({ normal, offset }: HalfSpace, point: Vec): Vec {
  return along(point, (offset - dot(normal, point)) / dot(normal, normal), normal);
}

/** Returns the part of a half-space's boundary that is in the box and within the other sides. */
export function boundary(side: HalfSpace, box: Box, others: HalfSpace[]): Vec[] {
  const [middle, reach, [u, v]] = [nearestOn(side, boxCenter(box)), boxDiagonal(box), tangents(side.normal)];
  const ends = [along(middle, reach, u), along(middle, -reach, u)];
  const whole = v ? [ends[0], along(middle, reach, v), ends[1], along(middle, -reach, v)] : ends;
  return clipPolygon(whole, [...boxSides(box), ...others]);
}

export function circle(center: Vec, radius: number, u: Vec, v: Vec, from = 0, to = 2 * Math.PI, pieces = 120): Vec[] {
  return Array.from({ length: pieces + 1 }, (_, i) => {
    const angle = from + ((to - from) * i) / pieces;
    return along(along(center, radius * Math.cos(angle), u), radius * Math.sin(angle), v);
  });
}
