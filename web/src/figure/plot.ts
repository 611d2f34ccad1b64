import { tickStep, ticks } from "d3-array";
import type { Vec } from "../net/protocol";
import type { Box } from "./clip";
import { powerOfTen, tickLabel } from "./format";
import { textWidth } from "./lettering";
import type { Projector } from "./marks";
import { outline, path, type Rect, type Shape, type Size, type Span, text } from "./shapes";
import type { Palette } from "./theme";

/** A rectangle of pixels that shows a box of the plane. */
export class Plot implements Projector {
  constructor(
    readonly rect: Rect,
    readonly box: Box,
  ) {}

  readonly project = (point: Vec): [number, number] => {
    const { rect, box } = this;
    return [
      rect.x + (rect.width * (point[0] - box.lo[0])) / (box.hi[0] - box.lo[0]),
      rect.y + (rect.height * (box.hi[1] - point[1])) / (box.hi[1] - box.lo[1]),
    ];
  };

  unproject([x, y]: Vec): Vec {
    const { rect, box } = this;
    return [
      box.lo[0] + ((x - rect.x) / rect.width) * (box.hi[0] - box.lo[0]),
      box.hi[1] - ((y - rect.y) / rect.height) * (box.hi[1] - box.lo[1]),
    ];
  }

  /** Shows at least the given half-extents around a centre, at one scale along both axes. */
  static equal(rect: Rect, center: Vec, half: Vec): Plot {
    const perPixel = Math.max(half[0] / rect.width, half[1] / rect.height);
    const [x, y] = [perPixel * rect.width, perPixel * rect.height];
    return new Plot(rect, { lo: [center[0] - x, center[1] - y], hi: [center[0] + x, center[1] + y] });
  }
}

export function inset({ width, height }: Size, left: number, top: number, right: number, bottom: number): Rect {
  return { x: left, y: top, width: Math.max(10, width - left - right), height: Math.max(10, height - top - bottom) };
}

export interface Axis {
  title: string | Span[];
  /** The plot's coordinate is then the logarithm to base 10. */
  log?: boolean;
  whole?: boolean;
  /** Pixels between ticks, roughly. */
  spacing?: number;
}

export function axisTicks(
  lo: number,
  hi: number,
  wanted: number,
  axis: Partial<Axis> = {},
): { at: number; label: string | Span[] }[] {
  const step = tickStep(lo, hi, Math.max(1, wanted));
  const all = ticks(lo, hi, Math.max(1, wanted));
  if (axis.log)
    return (step < 1 ? ticks(Math.floor(lo), Math.ceil(hi), Math.ceil(hi) - Math.floor(lo)) : all)
      .filter((at) => at >= lo && at <= hi)
      .map((at) => ({ at, label: powerOfTen(at) }));
  return all.filter((at) => !axis.whole || Number.isInteger(at)).map((at) => ({ at, label: tickLabel(at, step) }));
}

/** Returns the grid, to go under the marks, and the frame with its ticks and titles. */
export function axes(plot: Plot, xAxis: Axis, yAxis: Axis, colors: Palette): { grid: Shape; frame: Shape[] } {
  const { rect, box } = plot;
  const [right, bottom] = [rect.x + rect.width, rect.y + rect.height];
  const small = { color: colors.muted, size: 11 };
  const [grid, stubs]: number[][] = [[], []];
  const frame: Shape[] = [outline(rect, { stroke: colors.rule })];
  let clear = -Infinity;
  for (const { at, label } of axisTicks(box.lo[0], box.hi[0], rect.width / (xAxis.spacing ?? 70), xAxis)) {
    const [x, half] = [plot.project([at, 0])[0], textWidth(label, small) / 2];
    grid.push(x, rect.y, x, bottom, Number.NaN, Number.NaN);
    stubs.push(x, bottom, x, bottom + 4, Number.NaN, Number.NaN);
    if (x - half < clear || x + half > right + 12) continue;
    frame.push(text(x, bottom + 12, label, { ...small, align: "middle" }));
    clear = x + half + 6;
  }
  for (const { at, label } of axisTicks(box.lo[1], box.hi[1], rect.height / (yAxis.spacing ?? 70), yAxis)) {
    const y = plot.project([0, at])[1];
    grid.push(rect.x, y, right, y, Number.NaN, Number.NaN);
    stubs.push(rect.x - 4, y, rect.x, y, Number.NaN, Number.NaN);
    // A label too long for the margin, as in a deep zoom, goes inside.
    const fits = textWidth(label, small) <= rect.x - 22;
    frame.push(text(rect.x + (fits ? -6 : 4), y, label, { ...small, align: fits ? "end" : "start", halo: colors.paper }));
  }
  frame.push(
    path(stubs, { stroke: colors.rule }),
    text(rect.x + rect.width / 2, bottom + 27, xAxis.title, { color: colors.ink, align: "middle" }),
    text(9, rect.y + rect.height / 2, yAxis.title, { color: colors.ink, align: "middle", upright: true }),
  );
  return { grid: path(grid, { stroke: colors.grid }), frame };
}
