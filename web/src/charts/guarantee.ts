// The theorem, step by step. A step's numbers are drawn at the k that it starts from.
import { computed, type ReadonlySignal } from "@preact/signals";
import type { LegendEntry } from "../figure/legend";
import { symbol } from "../figure/lettering";
import type { Mark } from "../figure/marks";
import type { Size } from "../figure/shapes";
import { palette } from "../figure/theme";
import { clamp } from "../figure/vector";
import type { Step } from "../net/protocol";
import { activeRacer } from "../state/racers";
import { activeMethod, lastK } from "../state/runs";
import { type Chart, drawChart, log10, rangeOf, series, wholeDecades } from "./chart";

const audited = computed(() => activeRacer.value?.run.steps.filter((step) => step.distance !== undefined) ?? []);
const from = (step: Step) => step.k - 1;

const common = computed(() => ({
  x: { title: symbol("k", "step"), whole: true },
  xMax: lastK(activeRacer.value?.run ?? null),
  at: () => [],
  line: { stroke: activeRacer.value?.look.color, width: 1.8 },
}));

function flagged(label: string, marker: "cross" | "triangle", points: number[][]): { marks: Mark[]; legend: LegendEntry[] } {
  const paint = { radius: 3.5, stroke: palette.value.alarm, width: 1.6 };
  return {
    marks: [{ kind: "dots", points, marker, ...paint }],
    legend: points.length ? [{ label, marker: { shape: marker, ...paint } }] : [],
  };
}

const distances = computed((): Chart => {
  const steps = audited.value;
  const points = [
    ...steps.slice(0, 1).map((step) => [from(step), log10(step.before)]),
    ...series(
      steps,
      (step) => step.k,
      (step) => log10(step.distance),
    ),
  ];
  const receded = flagged(
    "moved away",
    "triangle",
    steps.filter((step) => step.receded).map((step) => [step.k, log10(step.distance)]),
  );
  return {
    ...common.value,
    y: { title: "distance", log: true },
    yRange: wholeDecades(rangeOf([points])),
    legend: [
      {
        label: activeMethod.value?.measured ? "root of the method's own measure" : "distance to the solution",
        line: common.value.line,
      },
      ...receded.legend,
    ],
    marks: [{ kind: "line", points, ...common.value.line }, ...receded.marks],
  };
});

/** Progress shrinks with the distance, so it is drawn as a share of the squared distance. That also leaves room for a negative one. */
const progress = computed((): Chart => {
  const steps = audited.value;
  const share = (value: number | null | undefined, { before }: Step) =>
    value == null || !before ? Number.NaN : (100 * value) / before ** 2;
  const [made, promised] = (["progress", "promised"] as const).map((field) =>
    series(steps, from, (step) => share(step[field], step)),
  );
  const [lo, hi] = rangeOf([made, promised, [[0, 0]]], -Infinity).map((y) => clamp(y, -300, 300));
  const margin = 0.08 * (hi - lo) || 1;
  const short = flagged(
    "fell short",
    "cross",
    steps.filter((step) => step.short).map((step) => [from(step), clamp(share(step.progress, step), lo, hi)]),
  );
  const dashed = { stroke: palette.value.ink, dash: [4, 3], width: 1.3 };
  const promises = steps.some((step) => step.promised != null);
  return {
    ...common.value,
    y: { title: activeMethod.value?.measured ? "% of the measure" : "% of distance²" },
    yRange: [lo - margin, hi + margin],
    legend: [
      { label: "progress made", line: common.value.line },
      ...(promises ? [{ label: "promised", line: dashed }] : []),
      ...short.legend,
    ],
    marks: [
      {
        kind: "line",
        points: [
          [0, 0],
          [common.value.xMax, 0],
        ],
        stroke: palette.value.rule,
      },
      { kind: "line", points: made, ...common.value.line },
      { kind: "line", points: promised, ...dashed },
      ...short.marks,
    ],
  };
});

export const drawDistances = (size: ReadonlySignal<Size>) => drawChart(size, distances);
export const drawProgress = (size: ReadonlySignal<Size>) => drawChart(size, progress);
