import type { Vec } from "../net/protocol";

export const add = (a: Vec, b: Vec): Vec => a.map((value, i) => value + b[i]);
export const subtract = (a: Vec, b: Vec): Vec => a.map((value, i) => value - b[i]);
export const scale = (a: Vec, factor: number): Vec => a.map((value) => value * factor);
/** a + factor·b */
export const along = (a: Vec, factor: number, b: Vec): Vec => a.map((value, i) => value + factor * b[i]);
export const mix = (a: Vec, b: Vec, t: number): Vec => a.map((value, i) => value + t * (b[i] - value));

export function dot(a: Vec, b: Vec): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const length = (a: Vec): number => Math.sqrt(dot(a, a));
export const distance = (a: Vec, b: Vec): number => length(subtract(a, b));
export const unit = (a: Vec): Vec => scale(a, 1 / length(a));
export const cross = (a: Vec, b: Vec): Vec => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const mean = (points: Vec[]): Vec => scale(points.reduce(add), 1 / points.length);
export const clamp = (value: number, lo: number, hi: number): number => Math.min(hi, Math.max(lo, value));
export const axisVector = (dimension: number, axis: number, value = 1): Vec =>
  Array.from({ length: dimension }, (_, i) => (i === axis ? value : 0));
