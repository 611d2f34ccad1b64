// Line charts that share the cursor.
import { computed, type ReadonlySignal } from "@preact/signals";
import type { Drawing } from "../figure/Figure";
import { type LegendEntry, legend } from "../figure/legend";
import { type Mark, projectMarks } from "../figure/marks";
import { type Axis, axes, inset, Plot } from "../figure/plot";
import type { Size } from "../figure/shapes";
import { palette } from "../figure/theme";
import type { Step, Vec } from "../net/protocol";
import { position, seek } from "../state/playback";

export interface Chart {
  x: Axis;
  y: Axis;
  xMax: number;
  yRange: [number, number];
  legend: LegendEntry[];
  marks: Mark[];
  /** Marks that follow the cursor. */
  at(k: number): Mark[];
  /** The k that a press at x seeks. Left out, x is k, and a line marks the cursor. */
  kAt?(x: number): number;
}

/** A zero has no logarithm, so it is drawn below any chart. */
export const log10 = (value: number | null | undefined) =>
  value == null || value < 0 ? Number.NaN : Math.log10(Math.max(value, 1e-300));

/** Keeps the lowest and the highest point of each of a few hundred stretches, which is all that a chart can show. */
export function series(steps: Step[], x: (step: Step) => number, y: (step: Step) => number): Vec[] {
  const stride = Math.ceil(steps.length / 400);
  const points: Vec[] = [];
  for (let from = 0; from < steps.length; from += stride) {
    let [low, high] = [from, from];
    for (let i = from + 1; i < Math.min(from + stride, steps.length); i++) {
      if (y(steps[i]) < y(steps[low])) low = i;
      if (y(steps[i]) > y(steps[high])) high = i;
    }
    for (const i of new Set([from, Math.min(low, high), Math.max(low, high)])) points.push([x(steps[i]), y(steps[i])]);
  }
  const last = steps.at(-1);
  return last ? [...points, [x(last), y(last)]] : points;
}

export function rangeOf(lines: Vec[][], floor = -299): [number, number] {
  let [lo, hi] = [Infinity, -Infinity];
  for (const line of lines)
    for (const [, y] of line) if (y > floor && y < Infinity) [lo, hi] = [Math.min(lo, y), Math.max(hi, y)];
  return lo <= hi ? [lo, hi] : [0, 1];
}

export const wholeDecades = ([lo, hi]: [number, number]): [number, number] => [Math.floor(lo - 0.1), Math.ceil(hi + 0.1)];

export function drawChart(size: ReadonlySignal<Size>, chart: ReadonlySignal<Chart>): Drawing {
  const laidOut = computed(() => {
    const { xMax, yRange, legend: entries } = chart.value;
    const key = legend(entries, 52, size.value.width - 6, palette.value);
    return {
      key,
      plot: new Plot(inset(size.value, 52, key.height + 2, 14, 35), { lo: [0, yRange[0]], hi: [xMax || 1, yRange[1]] }),
    };
  });
  const scrub = (at: Vec) => {
    const [x] = laidOut.peek().plot.unproject(at);
    seek(Math.round(chart.peek().kAt?.(x) ?? x));
  };
  return {
    still: computed(() => {
      const [{ key, plot }, colors] = [laidOut.value, palette.value];
      const { grid, frame } = axes(plot, chart.value.x, { spacing: 34, ...chart.value.y }, colors);
      return [[grid, ...projectMarks(chart.value.marks, plot, colors.paper), ...frame, ...key.shapes]];
    }),
    moving: computed(() => {
      const [{ plot }, k, { kAt, yRange, at }] = [laidOut.value, position.value, chart.value];
      const line: Mark[] = kAt ? [] : [{ kind: "line", points: yRange.map((y) => [k, y]), stroke: palette.value.muted }];
      return projectMarks([...line, ...at(k)], plot, palette.value.paper);
    }),
    gestures: {
      hover: () => "ew-resize",
      press(at) {
        scrub(at);
        return { move: scrub };
      },
    },
  };
}
