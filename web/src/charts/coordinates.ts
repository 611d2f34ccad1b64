import { computed, type ReadonlySignal } from "@preact/signals";
import { symbol } from "../figure/lettering";
import type { Mark } from "../figure/marks";
import type { Size } from "../figure/shapes";
import { palette } from "../figure/theme";
import { scene } from "../state/problem";
import { activeRun, lastK } from "../state/runs";
import { indexAt } from "../state/steps";
import { type Chart, drawChart, rangeOf, series } from "./chart";

const DASHES = [[], [7, 3], [2, 3]];

const chart = computed((): Chart => {
  const [s, run, colors] = [scene.value, activeRun.value, palette.value];
  const [coordinates, steps] = [s?.coordinates ?? [], run?.steps ?? []];
  const paints = coordinates.map(({ kind }, i) => ({
    stroke: colors.methods[i % 7],
    width: 1.6,
    dash: DASHES[kind === "multiplier" ? 1 : i < 7 ? 0 : 2],
  }));
  const lines = coordinates.map((_, i) =>
    series(
      steps,
      (step) => step.k,
      (step) => step.w[i],
    ),
  );
  // A run that blows up would flatten its own beginning.
  const [lo, hi] = rangeOf(
    run?.done?.status === "diverged" ? lines.map((line) => line.slice(0, Math.max(4, line.length / 12))) : lines,
    -Infinity,
  );
  const margin = 0.06 * (hi - lo) || 1;
  const total = s ? s.variables + s.multipliers : 0;
  return {
    x: { title: symbol("k", "step"), whole: true },
    y: { title: total > coordinates.length ? `${coordinates.length} of ${total} coordinates` : "every coordinate" },
    xMax: lastK(run),
    yRange: [lo - margin, hi + margin],
    legend: coordinates.slice(0, 24).map(({ name }, i) => ({ label: symbol(name), line: paints[i] })),
    marks: lines.map((points, i) => ({ kind: "line", points, ...paints[i] })),
    at(k) {
      const step = steps[indexAt(steps, k)];
      return (step?.w ?? []).map(
        (value, i): Mark => ({ kind: "dots", points: [[step.k, value]], marker: "circle", radius: 3, fill: paints[i].stroke }),
      );
    },
  };
});

export const drawCoordinates = (size: ReadonlySignal<Size>) => drawChart(size, chart);
