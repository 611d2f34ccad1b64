// The search for a counterexample to the active method.
import { computed, signal } from "@preact/signals";
import { Job } from "../net/job";
import type { Replies } from "../net/protocol";
import { openProblem } from "./actions";
import { methodField } from "./problem";
import { activeMethod } from "./runs";
import { LAST_PHASE, state } from "./state";

const SECONDS = 60;

interface Hunt {
  running: boolean;
  result?: Replies["hunted"];
  error?: string;
}

const quarry = computed(() => ({
  method: methodField(activeMethod.value?.id ?? ""),
  printed: state.runs.value[state.active.value]?.printed ?? false,
}));
const quarryKey = computed(() => JSON.stringify(quarry.value));

const latest = signal<{ key: string; hunt: Hunt } | null>(null);
export const hunt = computed(() => (latest.value?.key === quarryKey.value ? latest.value.hunt : null));

const job = new Job("hunt");

export function startHunt(): void {
  const key = quarryKey.peek();
  const show = (now: Hunt) => {
    latest.value = { key, hunt: now };
  };
  show({ running: true });
  job.stop();
  job.want({ ...quarry.peek(), seconds: SECONDS }, () => ({
    hunting: (result) => show({ running: true, result }),
    hunted: (result) => show({ running: false, result }),
    error: ({ message }) => show({ running: false, error: message }),
  }));
}

export function stopHunt(): void {
  const now = latest.peek();
  job.stop();
  latest.value = now && (now.hunt.result || now.hunt.error) ? { ...now, hunt: { ...now.hunt, running: false } } : null;
}

// A hunt for another method, or another text of it, is of no more use.
quarryKey.subscribe((key) => key === latest.peek()?.key || stopHunt());

type Case = NonNullable<Replies["hunted"]["tightest"]>;

/** Opens a case paused at the end of its step. A run that diverges has no one step at fault, and plays. */
export function openCase({ text, params, k, margin }: Case): void {
  const runs = [{ method: activeMethod.peek()?.id ?? "", params, printed: quarry.peek().printed }];
  const paused = margin === null ? {} : { cursor: k, playing: false, phase: LAST_PHASE };
  openProblem("", { source: text, runs, tab: "guarantee", ...paused });
}
