import { computed, signal } from "@preact/signals";
import { allMethods } from "../net/catalog";
import { recall, remember } from "../ui/storage";
import { fontsLoaded } from "./lettering";
import type { Marker } from "./shapes";

const LIGHT = {
  paper: "#ffffff",
  ink: "#1c2128",
  muted: "#59626e",
  rule: "#c3c9d1",
  grid: "#eef0f3",
  field: "#b4bcc7",
  sets: ["#5b86ad", "#bd9455"],
  level: "#5f9c8c",
  coupling: "#3d4651",
  cut: "#0b7f62",
  ball: "#7d62b8",
  alarm: "#c42b2b",
  free: "#6fb1dc",
  slow: "#a260b4",
  jammed: "#b3122c",
  rose: "#e06c00",
  fell: "#0a58a8",
  // Okabe and Ito's colours, then Paul Tol's, darkened where they were too pale for a projector.
  methods:
    "#cf5400 #0067a8 #008763 #b5468c #7550c4 #a87400 #1789b5 #8f1f53 #1d7232 #3b2c96 #2c837b #72741a #8a5527 #cc2f45 #4a5563 #00707a #9a3fa0".split(
      " ",
    ),
};

export type Palette = typeof LIGHT;

const DARK: Palette = {
  paper: "#14181e",
  ink: "#e7eaee",
  muted: "#a1abb8",
  rule: "#434c59",
  grid: "#1f252e",
  field: "#4b5666",
  sets: ["#6f9fcb", "#d0a867"],
  level: "#4f8a7b",
  coupling: "#c5ccd6",
  cut: "#45cfa8",
  ball: "#b49cf0",
  alarm: "#ff7b72",
  free: "#3f7fb0",
  slow: "#c07fd4",
  jammed: "#ff8a5c",
  rose: "#ffb454",
  fell: "#3d8fe0",
  methods:
    "#ff9248 #5cb6f2 #3ecfa2 #ee8fc7 #b69bff #edb93f #86dcf5 #f0719f #72cf7d #9aa0ff #6fcfc4 #c9ca5c #d9a273 #ff7385 #b8c2cf #5fd3dd #dd92e3".split(
      " ",
    ),
};

const systemDark = matchMedia("(prefers-color-scheme: dark)");
const chosen = recall("theme");
export const dark = signal(chosen ? chosen === "dark" : systemDark.matches);

systemDark.addEventListener("change", ({ matches }) => {
  if (!recall("theme")) dark.value = matches;
});

export function toggleTheme(): void {
  dark.value = !dark.value;
  remember("theme", dark.value ? "dark" : "light");
}

/** How much larger than usual figures draw their type and lines. */
export const magnification = signal(1);

/** A washed-out projector loses pale greys first. */
const PROJECTED = { muted: "#363e49", rule: "#8b95a1", grid: "#dfe3e8", field: "#8793a3", sets: ["#3f74a6", "#b07d2c"] };

/** It is a new object once the fonts are in, which makes every figure lay out its text again. */
export const palette = computed(() => ({
  ...(dark.value ? DARK : { ...LIGHT, ...(magnification.value > 1 && PROJECTED) }),
  fontsLoaded: fontsLoaded.value,
}));

export interface Look {
  color: string;
  marker: Marker;
  dash: number[];
}

const MARKERS: Marker[] = ["square", "circle", "triangle", "diamond", "wedge", "pentagon", "spark"];
const DASHES = [[], [9, 5], [3, 5], [12, 4, 2, 4], [16, 6], [6, 4, 1, 4, 1, 4]];

const channel = (hex: string, i: number) => Number.parseInt(hex.slice(1 + 2 * i, 3 + 2 * i), 16);

export function blend(color: string, other: string, share: number): string {
  const mixed = [0, 1, 2].map((i) => Math.round(channel(color, i) * (1 - share) + channel(other, i) * share));
  return `#${mixed.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

export function methodLook(id: string | undefined): Look {
  const { methods, ink } = palette.value;
  const index = allMethods.value.findIndex((method) => method.id === id);
  return {
    color: index < 0 ? ink : methods[index % methods.length],
    marker: MARKERS[Math.max(0, index) % MARKERS.length],
    dash: [],
  };
}

/** Further runs of a method take a shade of its colour, and another marker and dash. */
function repeated({ color, marker }: Look, repeat: number): Look {
  const { ink, paper } = palette.value;
  return {
    color: blend(color, repeat % 2 ? ink : paper, [0, 0.55, 0.35, 0.3, 0.5, 0.8][repeat]),
    marker: MARKERS[(MARKERS.indexOf(marker) + repeat) % MARKERS.length],
    dash: DASHES[repeat],
  };
}

/** How unlike two colours look. The eye weighs green most. */
function contrast(a: string, b: string): number {
  return Math.hypot(...[1.6, 2, 1.6].map((weight, i) => weight * (channel(a, i) - channel(b, i))));
}

const TELLS_APART = 115;

/** Gives each run of a race its method's look, but another colour or marker where an earlier method's is too like it. */
export function raceLooks(ids: (string | undefined)[]): Look[] {
  const firsts = new Map<string | undefined, Look>();
  return ids.map((id, i) => {
    const [usual, taken] = [methodLook(id), [...firsts.values()]];
    const apart = (color: string) => Math.min(...taken.map((other) => contrast(color, other.color)));
    const first = firsts.get(id) ?? {
      ...usual,
      color: apart(usual.color) >= TELLS_APART ? usual.color : palette.value.methods.toSorted((a, b) => apart(b) - apart(a))[0],
      marker: [usual.marker, ...MARKERS].find((marker) => taken.every((other) => other.marker !== marker)) ?? usual.marker,
    };
    firsts.set(id, first);
    return repeated(first, ids.slice(0, i).filter((other) => other === id).length);
  });
}
