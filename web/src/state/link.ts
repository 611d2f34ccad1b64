// The state as the fragment of a URL. docs/teaching.md lists the keys. They are a promise: a key keeps its meaning.
import { deflateSync, inflateSync } from "fflate";
import type { Values, Vec } from "../net/protocol";
import { lessonState } from "./lessonState";
import {
  BESIDE,
  type Camera,
  freshState,
  MAX_POINTS,
  MAX_RUNS,
  MEASURES,
  PAGES,
  type RunSpec,
  type State,
  TABS,
  TOOLS,
} from "./state";

const LINK_VERSION = 1;
const MAX_SOURCE_BYTES = 32 << 20;

interface Codec<T> {
  key: string;
  write(value: T): string;
  /** Throws if the text is not a value. */
  read(text: string): T;
}

function toNumber(text: string): number {
  const value = text.trim() === "" ? Number.NaN : Number(text);
  if (!Number.isFinite(value)) throw new Error("not a number");
  return value;
}

const text = (key: string): Codec<string> => ({ key, write: String, read: String });
const flag = (key: string): Codec<boolean> => ({ key, write: (on) => (on ? "1" : "0"), read: (value) => value !== "0" });
const list = (key: string): Codec<string[]> => ({
  key,
  write: (items) => items.join(","),
  read: (value) => value.split(",").filter(Boolean),
});

const number = (key: string, least: number, most: number, whole = false): Codec<number> => ({
  key,
  write: String,
  read(value) {
    const n = toNumber(value);
    if (n < least || n > most || (whole && !Number.isInteger(n))) throw new Error("out of range");
    return n;
  },
});

const choice = <T extends string>(key: string, choices: readonly T[]): Codec<T> => ({
  key,
  write: String,
  read(value) {
    const found = choices.find((candidate) => candidate === value);
    if (found === undefined) throw new Error("unknown");
    return found;
  },
});

const writePairs = (values: Values) => Object.entries(values).map(([name, value]) => `${name}:${value}`);
const readPairs = (pairs: string[]): Values =>
  Object.fromEntries(pairs.map((pair) => pair.split(":")).map(([name, value]) => [name, toNumber(value ?? "")]));
const values = (key: string): Codec<Values> => ({
  key,
  write: (all) => writePairs(all).join(","),
  read: (value) => readPairs(value.split(",").filter(Boolean)),
});

const runs: Codec<RunSpec[]> = {
  key: "run",
  write: (specs) => specs.map((s) => [s.method, ...writePairs(s.params), ...(s.printed ? ["printed"] : [])].join(",")).join(";"),
  read: (value) =>
    value
      .split(";")
      .slice(0, MAX_RUNS)
      .map((run) => {
        const [method, ...rest] = run.split(",");
        return { method, params: readPairs(rest.filter((item) => item !== "printed")), printed: rest.includes("printed") };
      }),
};

const camera: Codec<Camera | null> = {
  key: "camera",
  write: (c) => (c ? [...c.center, ...c.half, c.azimuth, c.elevation].join(",") : ""),
  read(value) {
    const all = value.split(",").map(toNumber);
    const d = all.length / 2 - 1;
    const half = all.slice(d, 2 * d);
    if ((d !== 2 && d !== 3) || half.some((h) => h < 1e-100 || h > 1e100)) throw new Error("not a box");
    return { center: all.slice(0, d), half, azimuth: all[2 * d], elevation: all[2 * d + 1] };
  },
};

const points: Codec<Vec[]> = {
  key: "points",
  write: (all) => all.join(";"),
  read(value) {
    const all = value
      .split(";")
      .filter(Boolean)
      .map((point) => point.split(",").map(toNumber));
    if (all.length > MAX_POINTS || all.some((point) => point.length !== 2)) throw new Error("not points");
    return all;
  },
};

/** A long text, deflated. The last one is kept, as a link is written many times a second. */
function packed(key: string): Codec<string> {
  let lastPacked = { source: "", packed: "" };
  return {
    key,
    write(value) {
      if (value !== lastPacked.source) {
        const binary = Array.from(deflateSync(new TextEncoder().encode(value)), (byte) => String.fromCharCode(byte)).join("");
        lastPacked = { source: value, packed: btoa(binary).replace(/\+/g, "-").replace(/\//g, "_").replace(/=/g, "") };
      }
      return lastPacked.packed;
    },
    read(value) {
      const bytes = Uint8Array.from(atob(value.replace(/-/g, "+").replace(/_/g, "/")), (c) => c.charCodeAt(0));
      // A fixed buffer bounds what a small, hostile link can unpack to.
      const out = new Uint8Array(Math.min(MAX_SOURCE_BYTES + 1, 1100 * bytes.length));
      return new TextDecoder().decode(inflateSync(bytes, { out }));
    },
  };
}

const packedMethods = packed("methods");

const methods: Codec<Record<string, string>> = {
  key: packedMethods.key,
  write: (all) => packedMethods.write(JSON.stringify(all)),
  read(value) {
    const files = Object.entries(JSON.parse(packedMethods.read(value))).slice(0, MAX_RUNS + 1);
    return Object.fromEntries(files.map(([id, file]) => [id, String(file)]));
  },
};

const cursor: Codec<number> = {
  key: "k",
  write: (k) => (k === Infinity ? "end" : String(Number(k.toFixed(3)))),
  read: (value) => (value === "end" ? Infinity : Math.max(0, toNumber(value))),
};

const CODECS: { [Key in Exclude<keyof State, "playing">]: Codec<State[Key]> } = {
  problem: text("problem"),
  runs,
  active: number("active", 0, MAX_RUNS - 1, true),
  sliders: values("set"),
  start: values("start"),
  paperStop: flag("paper"),
  tol: number("tol", 0, 1e100),
  maxIter: number("steps", 0, 1e7, true),
  axes: list("axes"),
  camera,
  inward: flag("inward"),
  networkCamera: { ...camera, key: "networkcamera" },
  editing: flag("edit"),
  beside: choice("beside", BESIDE),
  tool: choice("tool", TOOLS),
  points,
  hideField: flag("nofield"),
  hideChange: flag("nochange"),
  hidePredictors: flag("nopredictors"),
  hideLevels: flag("nolevels"),
  average: flag("average"),
  tab: choice("tab", TABS),
  measure: choice("against", MEASURES),
  parts: flag("parts"),
  mapAxes: list("map"),
  mapBudget: number("budget", 1, 1e7, true),
  largeMap: flag("largemap"),
  page: choice("page", PAGES),
  embed: list("embed"),
  presenting: flag("present"),
  lesson: text("lesson"),
  lessonStep: number("part", 0, 1000, true),
  answer: number("answer", -1, 1000, true),
  cursor,
  speed: number("speed", 0.01, 100),
  phase: number("phase", -1, 1000, true),
  editedMethod: text("editmethod"),
  methods,
  source: packed("source"),
};

const FIELDS = Object.entries(CODECS) as [keyof State, Codec<unknown>][];
const encode = (value: string) => encodeURIComponent(value).replace(/%(2C|3A|3B)/g, (code) => decodeURIComponent(code));

/** A link with a cursor opens paused there, and one without plays from the start. */
export function toFragment(whole: State): string {
  const inUse = ([id]: [string, string]) => id === whole.editedMethod || whole.runs.some(({ method }) => method === id);
  const s = { ...whole, methods: Object.fromEntries(Object.entries(whole.methods).filter(inUse)) };
  const usual = freshState(s.problem);
  const parts = [`v=${LINK_VERSION}`];
  for (const [field, codec] of FIELDS) {
    // The problem and the runs are always written, so a link does not depend on what a later gallery shows first.
    const needed =
      field === "cursor"
        ? !s.playing
        : field === "runs" ||
          (field === "problem" && s.problem !== "") ||
          JSON.stringify(s[field]) !== JSON.stringify(usual[field]);
    if (needed) parts.push(`${codec.key}=${encode(codec.write(s[field]))}`);
  }
  return parts.join("&");
}

/** Reads what it can, and says what it could not. */
export function fromFragment(fragment: string, knownSource = ""): { state: State; complaint: string } {
  const given = new URLSearchParams(fragment.replace(/^#/, ""));
  const read = freshState(given.has("source") || knownSource ? "" : given.get("problem") || undefined);
  // A link that names only a lesson takes the rest from it.
  if (!given.has(runs.key))
    Object.assign(read, lessonState(given.get("lesson") ?? "", Number(given.get("part")), Number(given.get("answer"))));
  read.source ||= knownSource;
  const unreadable: string[] = [];
  for (const [field, codec] of FIELDS) {
    const value = given.get(codec.key);
    try {
      if (value !== null && field !== "problem") Object.assign(read, { [field]: codec.read(value) });
    } catch {
      unreadable.push(codec.key);
    }
  }
  if (read.problem === "" && read.source === "") Object.assign(read, freshState());
  read.active = Math.min(read.active, read.runs.length - 1);
  if (given.has(cursor.key) || read.phase >= 0) read.playing = false;
  let complaint = unreadable.length ? `Part of this link is damaged (${unreadable.join(", ")}) and was left out.` : "";
  if (Number(given.get("v")) > LINK_VERSION) complaint = "This link is from a newer Fejér, so some of it may be missing here.";
  return { state: read, complaint };
}
