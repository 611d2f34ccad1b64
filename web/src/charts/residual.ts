import { computed, type ReadonlySignal } from "@preact/signals";
import type { LegendEntry } from "../figure/legend";
import { symbol } from "../figure/lettering";
import type { Mark } from "../figure/marks";
import type { Size } from "../figure/shapes";
import { palette } from "../figure/theme";
import type { Step } from "../net/protocol";
import { activeRacer, drawnRacers, previewRacer, racerEntry, racers } from "../state/racers";
import { state } from "../state/state";
import { indexAt } from "../state/steps";
import { type Chart, drawChart, log10, rangeOf, series, wholeDecades } from "./chart";

const MEASURES = {
  steps: { of: (step: Step) => step.k, title: symbol("k", "step") },
  evaluations: { of: (step: Step) => step.evaluations, title: "evaluations of F" },
  seconds: { of: (step: Step) => 1000 * step.seconds, title: "time in ms" },
};

const PARTS = [
  { name: "feasibility", dash: [6, 4] },
  { name: "optimality", dash: [1, 4] },
] as const;

const chart = computed((): Chart => {
  const [measure, colors, drawn, active] = [MEASURES[state.measure.value], palette.value, drawnRacers.value, activeRacer.value];
  const height = (step: Step) => log10(step.residual);
  const lines = drawn.map(({ run }) => series(run.steps, measure.of, height));
  const marks = drawn.map(
    ({ look }, i): Mark => ({ kind: "line", points: lines[i], stroke: look.color, dash: look.dash, width: 1.8 }),
  );
  const legend: LegendEntry[] = [];
  for (const { name, dash } of state.parts.value && active ? PARTS : []) {
    const paint = { stroke: colors.ink, dash: [...dash], width: 1.3 };
    marks.unshift({ kind: "line", points: series(active?.run.steps ?? [], measure.of, (step) => log10(step[name])), ...paint });
    legend.push({ label: name, line: paint });
  }
  if (previewRacer.value)
    marks.push({
      kind: "line",
      points: series(previewRacer.value.run.steps, measure.of, height),
      stroke: colors.ink,
      width: 1.2,
    });
  const tolerance = log10(state.tol.value);
  const xMax = Math.max(0, ...drawn.map(({ run }) => measure.of(run.steps[run.steps.length - 1])));
  const goal = [0, xMax].map((x) => [x, tolerance]);
  marks.unshift(
    { kind: "line", points: goal, stroke: colors.muted, dash: [3, 3] },
    { kind: "label", at: goal[0], text: "tolerance", color: colors.muted, gap: 5 },
  );
  const [lo, hi] = rangeOf([...lines, goal]);
  return {
    x: { title: measure.title, whole: state.measure.value !== "seconds" },
    y: { title: "residual", log: true },
    xMax,
    yRange: wholeDecades([state.tol.value > 0 ? Math.max(lo, tolerance - 3) : lo, hi]),
    legend,
    marks,
    at: (k) =>
      drawn.map(({ run, look }) => {
        const step = run.steps[indexAt(run.steps, k)];
        return {
          kind: "dots",
          points: [[measure.of(step), height(step)]],
          marker: look.marker,
          radius: 4,
          fill: look.color,
          stroke: colors.paper,
        };
      }),
    kAt: state.measure.value === "steps" ? undefined : (x) => active?.run.steps.findLast((step) => measure.of(step) <= x)?.k ?? 0,
  };
});

export const drawResiduals = (size: ReadonlySignal<Size>) => ({
  ...drawChart(size, chart),
  exportLegend: () => racers.peek().flatMap((racer) => (racer ? racerEntry(racer) : [])),
});
