// The parameter map of the active run.
import { computed, effect, signal } from "@preact/signals";
import { count, counted } from "../figure/format";
import { findMethod } from "../net/catalog";
import { Job } from "../net/job";
import type { Cell, MapAxis, Values, Vec } from "../net/protocol";
import { homeCamera } from "../scene/camera";
import { activeSpec, changeRun } from "./actions";
import { panelShown } from "./focus";
import { runRequest, scene, sceneIsCurrent, startPoint } from "./problem";
import { activeRun, planFits, preview } from "./runs";
import { notice, type RunSpec, state, update } from "./state";

const CELLS = 64;
const CURVE_CELLS = 192;
const SLIDER = "problem.";
const START = "start.";

/** Something that a map can vary. */
export interface Variable extends MapAxis {
  symbol: string;
  meaning: string;
  value: number;
}

export const variables = computed((): Variable[] => {
  const [s, spec, plan] = [scene.value, activeSpec.value, activeRun.value?.plan];
  const method = findMethod(spec.method);
  if (!s || !method || !plan || !planFits(plan, method)) return [];
  const params = method.params.map(({ name, symbol, meaning, log }, i) => {
    const { slider, value } = plan.params[i];
    return { name, symbol, meaning, log, lo: slider[0], hi: slider[1], value: spec.params[name] ?? value };
  });
  const sliders = s.sliders.map(({ name, label, min, max, value }) => {
    return { name: SLIDER + name, symbol: name, meaning: label, log: false, lo: min, hi: max, value };
  });
  const home = homeCamera.value;
  const starts = s.axes.flatMap((at, axis) => {
    if (at < 0 || !home) return [];
    const { name } = s.coordinates[at];
    const [lo, hi] = [-1, 1].map((side) => Number((home.center[axis] + side * home.half[axis]).toPrecision(3)));
    return { name: START + name, symbol: name, meaning: "of the start", log: false, lo, hi, value: startPoint.value[at] };
  });
  return [...params, ...sliders, ...starts];
});

/** The map's two axes, or one for a curve. */
export const mapped = computed(() => {
  const all = variables.value;
  const chosen = [...new Set(state.mapAxes.value)].flatMap((name) => all.filter((variable) => variable.name === name));
  const params = all.filter(({ name }) => !name.includes("."));
  const starts = all.filter(({ name }) => name.startsWith(START));
  return ([chosen, params, starts].find((list) => list.length > 0) ?? all).slice(0, 2);
});

export interface Heat {
  axes: MapAxis[];
  x: Vec;
  y: Vec;
  budget: number;
  /** By j·x.length + i: the cell computed there, or the coarser one that stands for it. */
  cells: (Cell | undefined)[];
  computed: number;
  best?: Cell;
}

export const heat = signal<Heat | null>(null);
export const mapError = signal("");
export const hovered = signal<[i: number, j: number] | null>(null);

interface Settings {
  spec: RunSpec;
  sliders: Values;
  start: Values;
}

/** The current settings with the named values changed, or removed where the value is undefined. */
function settingsWith(changes: [name: string, value: number | undefined][]): Settings {
  const spec = { ...activeSpec.value, params: { ...activeSpec.value.params } };
  const [sliders, start] = [{ ...state.sliders.value }, { ...state.start.value }];
  for (const [name, value] of changes) {
    const values = name.startsWith(SLIDER) ? sliders : name.startsWith(START) ? start : spec.params;
    const bare = name.slice(name.indexOf(".") + 1);
    if (value === undefined) delete values[bare];
    else values[bare] = value;
  }
  return { spec, sliders, start };
}

function settingsAt({ axes, x, y }: Heat, [i, j]: [number, number]): Settings {
  return settingsWith(axes.map(({ name }, axis) => [name, axis === 0 ? x[i] : y[j]]));
}

export function adopt(cell: [number, number]): void {
  const map = heat.peek();
  if (!map) return;
  const { spec, sliders, start } = settingsAt(map, cell);
  update({ runs: state.runs.peek().with(state.active.peek(), spec), sliders, start });
}

function place(map: Heat, cell: Cell): void {
  const [i, j, size, steps, status] = cell;
  for (let row = j; row < Math.min(j + size, map.y.length); row++) {
    for (let column = i; column < Math.min(i + size, map.x.length); column++) {
      const at = row * map.x.length + column;
      if (size < (map.cells[at]?.[2] ?? Infinity)) map.cells[at] = cell;
    }
  }
  map.computed++;
  const [bestI, bestJ, , bestSteps] = map.best ?? [0, 0, 0, Infinity];
  // Cells arrive in any order, so ties go by position.
  if (status === "converged" && (steps - bestSteps || j - bestJ || i - bestI) < 0) map.best = cell;
}

export const tuning = signal(false);
const tuneJob = new Job("tune");

export function findBest(): void {
  tuning.value = true;
  tuneJob.want(runRequest(activeSpec.peek()), () => ({
    tuned({ params, steps, tried }) {
      stopTuning();
      changeRun({ params });
      notice.value = `The best of ${count(tried)} choices in the proved range takes ${counted(steps, "step")}.`;
    },
    error({ message }) {
      stopTuning();
      notice.value = `Nothing found: ${message}.`;
    },
  }));
}

export function stopTuning(): void {
  tuneJob.stop();
  tuning.value = false;
}

export function followMap(): void {
  const job = new Job("map");
  effect(() => {
    if (!panelShown("map") || !sceneIsCurrent.value || mapped.value.length === 0) {
      job.stop();
      heat.value = hovered.value = null;
      return;
    }
    const axes = mapped.value.map(({ name, lo, hi, log }) => ({ name, lo, hi, log }));
    // A map over other axes would be labelled, and adopted, as if it were over these.
    const names = (of: MapAxis[] = []) => of.map(({ name }) => name).join();
    if (names(heat.peek()?.axes) !== names(axes)) heat.value = hovered.value = null;
    // The mapped values are left out of the request, so moving them only moves the marker.
    const { spec, sliders, start } = settingsWith(axes.map(({ name }) => [name, undefined]));
    const request = { ...runRequest(spec, sliders, start), maxIter: state.mapBudget.value, x: axes[0], y: axes[1] };
    job.want({ ...request, cells: axes.length === 2 ? CELLS : CURVE_CELLS }, () => {
      const map: Heat = { axes, x: [], y: [], budget: 0, cells: [], computed: 0 };
      return {
        grid: ({ x, y, budget }) => Object.assign(map, { x, y, budget }),
        cells({ cells }) {
          for (const cell of cells) place(map, cell);
          mapError.value = "";
          heat.value = { ...map };
          job.release();
        },
        error({ message }) {
          mapError.value = message;
          heat.value = null;
        },
      };
    });
  });
  effect(() => {
    const [map, cell] = [heat.value, hovered.value];
    if (!map || !cell) return preview.stop();
    const { spec, sliders, start } = settingsAt(map, cell);
    preview.want(spec, { ...runRequest(spec, sliders, start), maxIter: map.budget });
  });
  const tuned = computed(() => JSON.stringify(runRequest(activeSpec.value)));
  tuned.subscribe(stopTuning);
}
