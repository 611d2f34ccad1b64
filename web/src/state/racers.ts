// The runs with their names and looks, as every view shows them.
import { computed } from "@preact/signals";
import { short } from "../figure/format";
import type { LegendEntry } from "../figure/legend";
import { type Look, methodLook, palette, raceLooks } from "../figure/theme";
import { findMethod } from "../net/catalog";
import { preview, type Run, runs } from "./runs";
import { type RunSpec, state } from "./state";

export interface Racer {
  run: Run;
  name: string;
  look: Look;
}

const methodOf = (run: Run) => run.plan?.method ?? run.spec.method;
const paramValue = (run: Run, name: string) => run.plan?.params.find((param) => param.name === name)?.value;

function methodName({ method, printed }: RunSpec): string {
  return (findMethod(method)?.short ?? "Automatic") + (printed ? " as printed" : "");
}

/** Runs of one method are told apart by the parameters in which they differ. */
function nameAmong(run: Run, namesakes: Run[]): string {
  const method = findMethod(methodOf(run));
  const differing = method?.params.filter(({ name }) =>
    namesakes.some((other) => paramValue(other, name) !== paramValue(run, name)),
  );
  const values = differing?.slice(0, 2).map(({ name, symbol }) => `${symbol} = ${short(paramValue(run, name))}`) ?? [];
  return [methodName({ ...run.spec, method: methodOf(run) }), ...values].join(", ");
}

const raced = computed(() => runs.value.map((run, i) => (run ? methodOf(run) : state.runs.value[i].method)).join(";"));
const looks = computed(() => raceLooks(raced.value.split(";")));

/** A method's look, which in a race may not be its usual one. */
export const lookOf = (id: string) => looks.value[raced.value.split(";").indexOf(id)] ?? methodLook(id);

/** By position in the race. One is null until its run arrives. */
export const racers = computed(() =>
  runs.value.map((run, i): Racer | null => {
    if (!run) return null;
    const same = (other: Run | null): other is Run => other !== null && methodOf(other) === methodOf(run);
    return { run, name: nameAmong(run, runs.value.filter(same)), look: looks.value[i] };
  }),
);

export const activeRacer = computed(() => racers.value[state.active.value] ?? null);

/** Those that have steps, with the active one last so that it is drawn on top. */
export const drawnRacers = computed(() =>
  [...racers.value.filter((racer) => racer !== activeRacer.value), activeRacer.value].filter(
    (racer): racer is Racer => racer !== null && racer.run.steps.length > 0,
  ),
);

export const previewRacer = computed((): Racer | null => {
  const run = preview.run.value;
  return run?.steps.length ? { run, name: "preview", look: { color: palette.value.ink, marker: "circle", dash: [] } } : null;
});

export function racerEntry({ name: label, look }: Racer): LegendEntry {
  return {
    label,
    line: { stroke: look.color, width: 2, dash: look.dash },
    marker: { shape: look.marker, radius: 3.2, fill: look.color },
  };
}
