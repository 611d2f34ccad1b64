import { computed } from "@preact/signals";
import type { Values } from "../net/protocol";
import { freshState, LAST_PHASE, MAX_RUNS, prefersStill, type RunSpec, type State, state, update } from "./state";

export const activeSpec = computed(() => state.runs.value[state.active.value] ?? state.runs.value[0]);

function fromTheStart(): Partial<State> {
  return { cursor: prefersStill.matches ? Infinity : 0, playing: !prefersStill.matches, phase: -1 };
}

/** Opens a problem afresh. Only the choice of panels and the user's own methods carry over. */
export function openProblem(problem: string, more: Partial<State> = {}): void {
  const editedMethod = more.editing ? "" : state.editedMethod.peek();
  update({
    ...freshState(problem),
    methods: state.methods.peek(),
    editedMethod,
    tab: state.tab.peek() === "links" ? "step" : state.tab.peek(),
    speed: state.speed.peek(),
    parts: state.parts.peek(),
    presenting: state.presenting.peek(),
    ...(editedMethod ? { runs: [{ method: editedMethod, params: {}, printed: false }] } : {}),
    ...more,
  });
}

export function changeRun(changes: Partial<RunSpec>): void {
  update({ runs: state.runs.peek().map((spec, i) => (i === state.active.peek() ? { ...spec, ...changes } : spec)) });
}

export function chooseMethod(method: string): void {
  const now = activeSpec.peek();
  const runs = state.runs.peek().with(state.active.peek(), now.method === method ? now : { method, params: {}, printed: false });
  const phase = state.phase.peek();
  update({
    runs,
    ...(now.method === method ? {} : { mapAxes: [] }),
    ...(phase < 0 ? fromTheStart() : { phase: phase === LAST_PHASE ? phase : 0 }),
  });
}

/** With no value, the name goes back to its default. */
function withValue(values: Values, name: string, value?: number): Values {
  const { [name]: _, ...others } = values;
  return value === undefined ? others : { ...values, [name]: value };
}

export function setParam(name: string, value?: number): void {
  changeRun({ params: withValue(activeSpec.peek().params, name, value) });
}

export function setSlider(name: string, value?: number): void {
  update({ sliders: withValue(state.sliders.peek(), name, value) });
}

/** Keeps the active run as it is, and goes on with a copy of it, or with another method. */
export function pinRun(method?: string): void {
  const runs = state.runs.peek();
  if (runs.length >= MAX_RUNS) return;
  const added = method ? { method, params: {}, printed: false } : activeSpec.peek();
  update({ runs: [...runs, added], active: runs.length, tab: "race", ...(method ? { mapAxes: [], ...fromTheStart() } : {}) });
}

export function removeRun(index: number): void {
  const runs = state.runs.peek().toSpliced(index, 1);
  const active = state.active.peek();
  if (runs.length > 0) update({ runs, active: Math.min(active > index ? active - 1 : active, runs.length - 1) });
}
