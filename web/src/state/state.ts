// Everything that a link restores. The rest of the page is computed from this.
import { batch, type Signal, signal } from "@preact/signals";
import { AUTOMATIC, catalog } from "../net/catalog";
import type { Values, Vec } from "../net/protocol";

export interface RunSpec {
  method: string;
  /** Only those that were set; the server supplies the rest. */
  params: Values;
  printed: boolean;
}

/** The box in view. The angles are for 3-D. */
export interface Camera {
  center: Vec;
  half: Vec;
  azimuth: number;
  elevation: number;
}

export const TABS = ["step", "guarantee", "race", "map", "links"] as const;
export const BESIDE = ["auto", "nothing", "plane", "planeonly", "coordinates", "network", "networkonly"] as const;
export const MEASURES = ["steps", "evaluations", "seconds"] as const;
export const PAGES = ["", "gallery", "tables", "lessons"] as const;
export const TOOLS = ["", "arrow", "pair", "probe", "balls"] as const;
export const MAX_RUNS = 6;
export const MAX_POINTS = 12;
/** Stands for the last phase of a step, however many it has. */
export const LAST_PHASE = 1000;
export const NETWORK_STEPS = 100_000;

export interface State {
  /** A gallery id, or empty if the problem is the text in source. */
  problem: string;
  source: string;
  sliders: Values;
  start: Values;
  runs: RunSpec[];
  active: number;
  /** The files of the user's own methods, by the id that a run names. */
  methods: Record<string, string>;
  paperStop: boolean;
  tol: number;
  maxIter: number;

  axes: string[];
  camera: Camera | null;
  /** Whether the view closes in on a converging run as it plays. */
  inward: boolean;
  networkCamera: Camera | null;
  editing: boolean;
  /** The id of the method whose editor is open. */
  editedMethod: string;
  beside: (typeof BESIDE)[number];
  tool: (typeof TOOLS)[number];
  /** Where the tool stands, along the scene's two axes. */
  points: Vec[];
  hideField: boolean;
  hidePredictors: boolean;
  hideLevels: boolean;
  /** Also draws the running average of each run. */
  average: boolean;
  /** Shows the flows themselves, and not how limits on links have changed them. */
  hideChange: boolean;
  tab: (typeof TABS)[number];
  measure: (typeof MEASURES)[number];
  parts: boolean;
  /** What the map varies: two names, one for a curve, or none for the default. */
  mapAxes: string[];
  mapBudget: number;
  largeMap: boolean;
  page: (typeof PAGES)[number];
  /** If there are any, only the scene and these controls are shown. */
  embed: string[];
  presenting: boolean;
  lesson: string;
  lessonStep: number;
  /** The choice made at the step's question, counted from 1; 0 for none yet; -1 if it was tried without one. */
  answer: number;

  /** The step count shown, with a fraction between steps. Infinity stays at the end of any run. */
  cursor: number;
  playing: boolean;
  speed: number;
  /** The phase of the step shown, or -1 outside the anatomy. */
  phase: number;
}

function firstRun(problem: string): RunSpec {
  const entry = catalog.problems.find(({ id }) => id === problem);
  return { method: entry?.method ?? AUTOMATIC, params: entry?.params ?? {}, printed: false };
}

export const prefersStill = matchMedia("(prefers-reduced-motion: reduce)");

export function freshState(problem = catalog.problems[0].id): State {
  return {
    problem,
    source: "",
    sliders: {},
    start: {},
    runs: [firstRun(problem)],
    active: 0,
    methods: {},
    paperStop: false,
    tol: 1e-6,
    maxIter: catalog.problems.find(({ id }) => id === problem)?.network ? NETWORK_STEPS : 10_000,
    axes: [],
    camera: null,
    inward: false,
    networkCamera: null,
    editing: false,
    editedMethod: "",
    beside: "auto",
    tool: "",
    points: [],
    hideField: false,
    hidePredictors: false,
    hideLevels: false,
    average: false,
    hideChange: false,
    tab: "step",
    measure: "steps",
    parts: false,
    mapAxes: [],
    mapBudget: 1000,
    largeMap: false,
    page: "",
    embed: [],
    presenting: false,
    lesson: "",
    lessonStep: 0,
    answer: 0,
    cursor: prefersStill.matches ? Infinity : 0,
    playing: !prefersStill.matches,
    speed: 1,
    phase: -1,
  };
}

type Signals = { readonly [Key in keyof State]: Signal<State[Key]> };

export const state = Object.fromEntries(Object.entries(freshState()).map(([key, value]) => [key, signal(value)])) as Signals;

/** Reads the whole state. Inside an effect, that subscribes to all but the cursor, which moves on every frame. */
export function snapshot(): State {
  const entries = Object.entries(state).map(([key, field]) => [key, key === "cursor" ? field.peek() : field.value]);
  return Object.fromEntries(entries);
}

/** Sets some fields at once. One that is equal to its old value is left alone, so that nothing is redrawn for it. */
export function update(changes: Partial<State>): void {
  batch(() => {
    for (const [key, value] of Object.entries(changes)) {
      const field: Signal<unknown> = state[key as keyof State];
      if (typeof value !== "object" || JSON.stringify(value) !== JSON.stringify(field.peek())) field.value = value;
    }
  });
}

/** Set while a slider or the start is held. Whole paths are then drawn in full, and the camera keeps still. */
export const dragging = signal(false);

/** A passing message for the user. */
export const notice = signal("");
