// The one cursor that scene, charts, equations and timeline share.
import { computed, effect } from "@preact/signals";
import { sceneIsCurrent } from "./problem";
import { lastK, runs } from "./runs";
import { state, update } from "./state";

export const endK = computed(() => Math.max(0, ...runs.value.map(lastK)));
export const position = computed(() => Math.min(state.cursor.value, endK.value));
export const wholeK = computed(() => Math.floor(position.value));

/** Steps a second at speed 1. It gathers pace, so the first steps can be followed and ten thousand still end. */
export const pace = (k: number) => Math.max(3, 0.35 * k);

export function seek(k: number): void {
  update({ cursor: k >= endK.peek() ? Infinity : Math.max(0, k), playing: false, phase: -1 });
}

export function stepBy(steps: number): void {
  seek((steps > 0 ? Math.floor(position.peek()) : Math.ceil(position.peek())) + steps);
}

export function togglePlay(): void {
  if (state.playing.peek()) update({ playing: false, cursor: Math.round(position.peek()) });
  else update({ playing: true, phase: -1, cursor: position.peek() >= endK.peek() ? 0 : position.peek() });
}

export const SPEEDS = [0.25, 0.5, 1, 2, 4, 8];

export function changeSpeed(by: number): void {
  const at = SPEEDS.findIndex((speed) => speed >= state.speed.peek());
  update({ speed: SPEEDS[Math.min(SPEEDS.length - 1, Math.max(0, (at < 0 ? SPEEDS.length : at) + by))] });
}

export function followClock(): void {
  effect(() => {
    if (!state.playing.value) return;
    let last: number | undefined;
    const tick = (now: number) => {
      frame = requestAnimationFrame(tick);
      const seconds = Math.min(0.1, (now - (last ?? now - 16)) / 1000);
      last = now;
      if (!sceneIsCurrent.peek()) return;
      const k = position.peek() + seconds * state.speed.peek() * pace(position.peek());
      if (k < endK.peek()) state.cursor.value = k;
      else if (runs.peek().every((run) => run?.done || run?.error)) update({ cursor: Infinity, playing: false });
    };
    let frame = requestAnimationFrame(tick);
    return () => cancelAnimationFrame(frame);
  });
}
