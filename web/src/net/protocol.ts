// The messages of docs/protocol.md, as the page reads them.

export type Vec = number[];
export type Values = Record<string, number>;
export type Status = "converged" | "limit" | "diverged" | "infeasible" | "failed";

export interface ParamInfo {
  name: string;
  symbol: string;
  tex: string;
  meaning: string;
  log: boolean;
  condition: string;
}

export interface Method {
  id: string;
  short: string;
  name: string;
  family: string;
  source: string;
  summary: string;
  params: ParamInfo[];
  lines: { id: string; tex: string; printed?: string }[];
  norm: string;
  promise?: string;
  stop?: string;
  misprint?: string;
  event?: string;
}

export interface GalleryEntry {
  id: string;
  title: string;
  description: string;
  method: string;
  params: Values;
  network: boolean;
  file?: string;
}

export interface LessonSetting {
  problem: string;
  source: string;
  runs: { method: string; params: Values; printed: boolean }[];
  sliders: Values;
  start: Values;
  controls: string[];
  view: { k: number | null; phase: number; beside: string; axes: string[]; map: string[]; hide: string[]; parts: boolean };
}

export interface LessonStep extends LessonSetting {
  text: string;
  question?: { ask: string; choices: string[]; answer: number; explain: string; then: LessonSetting };
}

export interface Lesson {
  id: string;
  title: string;
  summary: string;
  steps: LessonStep[];
}

export interface Catalog {
  shared: boolean;
  lessons: Lesson[];
  version: string;
  methods: Method[];
  problems: GalleryEntry[];
}

export interface ProblemSlider {
  name: string;
  tex: string;
  label: string;
  value: number;
  default: number;
  min: number;
  max: number;
}

export interface Coordinate {
  index: number;
  name: string;
  label?: string;
  kind: "variable" | "slack" | "multiplier";
  range?: [number, number];
  sign?: string;
  block: number;
  entry: number;
}

/** normal·p ≤ offset */
export interface HalfSpace {
  normal: Vec;
  offset: number;
}

export interface Region {
  label: string;
  halfSpaces: HalfSpace[];
  ball?: { axes: number[]; center: Vec; radius: number };
  flat?: HalfSpace;
}

export interface Layer {
  label: string;
  coordinates: number[];
  scale: number;
  shift: Vec;
  image?: boolean;
  solution?: Vec;
  region?: Region;
}

export interface Row extends HalfSpace {
  number: number;
  sign: string;
  sliced?: boolean;
}

export interface Network {
  nodes: { name: string; x: number; y: number }[];
  links: { from: number; to: number; label?: string; freeTime: number; limit: number | null }[];
  picture: boolean;
}

export interface Scene {
  network?: Network;
  title: string;
  description: string;
  statement: string[];
  sliders: ProblemSlider[];
  variables: number;
  multipliers: number;
  refusals: Record<string, string>;
  method: string;
  params: Values;
  coordinates: Coordinate[];
  axes: number[];
  start: Vec;
  solution?: Vec;
  layers: Layer[];
  rows: Row[];
  field: string;
  angles?: Vec;
}

export interface ParamState {
  name: string;
  value: number;
  default: number;
  slider: [number, number];
  proved: [number, number | null];
  holds: boolean;
}

export interface Plan {
  method: string;
  scaled: boolean;
  hasTheorem: boolean;
  params: ParamState[];
  outOfRange: string[];
  unmet: string[];
  silent: string;
}

/** The guarantee's fields belong to the step that led to this iterate. */
export interface Step {
  k: number;
  w: Vec;
  residual: number | null;
  predictor?: Vec;
  image?: Vec;
  optimality: number | null;
  feasibility: number | null;
  evaluations: number;
  seconds: number;
  event?: boolean;
  flows?: Vec;
  times?: Vec;
  tolls?: Vec;
  gap?: number | null;
  tripCost?: number | null;
  before?: number | null;
  distance?: number | null;
  progress?: number | null;
  promised?: number | null;
  short?: boolean;
  receded?: boolean;
}

export interface Done {
  status: Status;
  message: string;
  method: string;
  params: Values;
  iterations: number;
  residual: number | null;
  solution: Vec;
  seconds: number;
  evaluations: number;
  innerSteps: number;
  notes?: string[];
  thinned?: boolean;
  broken?: number | null;
  receded?: number;
  guarantee?: string;
}

export interface Phase {
  kind: "trial" | "predict" | "cut" | "direction" | "stretch" | "project" | "move";
  line: string;
  text: string;
  from: Vec;
  to: Vec;
  values: { tex: string; value: number | null }[];
}

/** A point is [a, b, distance off the plane]. The cut is [ν₁, ν₂, level], with the solutions at ν·p ≥ level. */
export interface Plane {
  radius: number;
  from: Vec[];
  to: Vec[];
  next: Vec;
  cut?: Vec;
  unit?: Vec;
  gamma?: number;
  origin?: Vec;
  basis?: [Vec, Vec];
}

export interface Anatomy {
  k: number;
  phases: Phase[];
  plane?: Plane;
  progress: number | null;
  promised: number | null;
}

export interface MapAxis {
  name: string;
  lo: number;
  hi: number;
  log: boolean;
}

export type Cell = [i: number, j: number, size: number, steps: number, status: Status, proved: boolean];

export interface TableRun {
  problem: string;
  method: string;
  params: Values;
  printed: boolean;
  steps: number;
  status: Status;
}

export interface Table {
  title: string;
  settings: string;
  columns: string[];
  rows: { label: string; published: number[] | null; runs: TableRun[] }[];
}

export interface Failure {
  message: string;
  place?: { line?: number; field?: string; cause: string };
}

export interface Replies {
  scene: Scene;
  field: { arrows: (number | null)[] };
  plan: Plan;
  steps: { steps: Step[]; thinned?: boolean };
  done: Done;
  anatomy: Anatomy;
  grid: { x: Vec; y: Vec; budget: number };
  cells: { cells: Cell[] };
  mapped: object;
  tuned: { params: Values; steps: number; tried: number };
  tables: { tables: Table[]; note: string };
  source: { text: string };
  typeset: { tex: string[] };
  room: { presenter: boolean; following: number; exploring: number; join?: string[] };
  show: { link: string; source?: string };
  error: Failure;
}

export type Reply = { [Type in keyof Replies]: Replies[Type] & { type: Type; id?: number } }[keyof Replies];

export type Handlers = { [Type in keyof Replies]?: (reply: Replies[Type]) => void };
