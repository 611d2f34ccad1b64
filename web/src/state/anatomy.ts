// The step at the cursor, phase by phase.
import { computed, effect, signal } from "@preact/signals";
import { Job } from "../net/job";
import type { Anatomy } from "../net/protocol";
import { activeSpec } from "./actions";
import { animate } from "./animate";
import { audited, controls, panelShown } from "./focus";
import { wholeK } from "./playback";
import { layout, runRequest, scene, sceneIsCurrent } from "./problem";
import { activeMethod, activeRun, lastK } from "./runs";
import { dragging, LAST_PHASE, state, update } from "./state";

const received = signal<{ anatomy: Anatomy; owner: string } | null>(null);
const owner = computed(() => `${layout.value}|${activeSpec.value.method}`);

export const anatomy = computed(() => (received.value?.owner === owner.value ? received.value.anatomy : null));
export const inAnatomy = computed(() => state.phase.value >= 0);

/** The last iterate takes no step, so at the end of a run this is the step that led there. */
const stepK = computed(() => Math.min(wholeK.value, lastK(activeRun.value) - 1));

/** The phase to draw, or -1. While the next step is on its way, the old one stays as it was last seen. */
export const shownPhase = computed(() => {
  const shown = anatomy.value;
  if (!shown || !inAnatomy.value) return -1;
  const last = shown.phases.length - 1;
  return shown.k === stepK.value ? Math.min(state.phase.value, last) : shown.k < stepK.value ? last : 0;
});

/** How far the shown phase has been drawn, from 0 to 1. */
export const phaseProgress = signal(1);

/** What stands beside the scene. */
export const beside = computed(() => {
  const [choice, s] = [state.beside.value, scene.value];
  if (s?.network?.compact) return "networkonly";
  if (choice !== "auto" && (s?.network || !choice.startsWith("network"))) return choice;
  if (inAnatomy.value && !activeMethod.value?.measured) return s?.axes[0] === -1 ? "planeonly" : "plane";
  if (s?.network) return s.network.picture ? "network" : "networkonly";
  const shownVariables = s ? s.axes.length * s.layers.filter((layer) => !layer.image).length : 0;
  // A simplex has one entry that says nothing new.
  const variables =
    s?.coordinates.filter(({ kind, chance, entry }) => kind === "variable" && !(chance && entry === 1)).length ?? 0;
  return variables > Math.max(3, shownVariables) ? "coordinates" : "nothing";
});

const columns = matchMedia("(min-width: 980px)");
const hasColumns = signal(columns.matches);
columns.addEventListener("change", ({ matches }) => {
  hasColumns.value = matches;
});

/** Between two columns, two panes would be strips. So the step's plane takes the chart's place, unless it was asked for by name. */
export const planeAside = computed(
  () => beside.value === "plane" && state.beside.value !== "plane" && hasColumns.value && !controls.value && !state.editing.value,
);

/** In a drag the path comes first. Unless the step itself is drawn, its numbers wait for the release. */
export const numbersLag = computed(() => dragging.value && !inAnatomy.value && !beside.value.startsWith("plane"));

export function enterAnatomy(): void {
  const atEnd = wholeK.peek() >= lastK(activeRun.peek());
  update({ playing: false, phase: 0, cursor: atEnd ? 0 : wholeK.peek(), tab: "step" });
  scrollTo({ top: 0 });
}

export function leaveAnatomy(): void {
  update({ phase: -1 });
}

/** Moves one phase, and past a step's ends into its neighbours. */
export function movePhase(by: 1 | -1): void {
  const [shown, k] = [anatomy.peek(), stepK.peek()];
  if (!inAnatomy.peek()) enterAnatomy();
  else if (shown?.k === k) {
    const phase = shownPhase.peek() + by;
    if (phase >= 0 && phase < shown.phases.length) update({ phase });
    else if (k + by >= 0 && k + by < lastK(activeRun.peek())) update({ cursor: k + by, phase: by > 0 ? 0 : LAST_PHASE });
  }
}

/** Explaining step k takes k steps again. Past this many numbers it waits for a pause. */
const LIVE_BUDGET = 200_000;

export function followAnatomy(): void {
  const job = new Job("explain");
  effect(() => {
    const wanted = panelShown("step") || beside.value.startsWith("plane") || inAnatomy.value;
    if (!wanted || !sceneIsCurrent.value || stepK.value < 0) return;
    if (numbersLag.value) return;
    const variables = scene.value?.variables ?? 0;
    if (state.playing.value ? (stepK.value + 100) * variables > LIVE_BUDGET : variables > 2000 && !inAnatomy.value) return;
    const asker = owner.value;
    const check = variables <= 300 || beside.value.startsWith("plane");
    job.want({ ...runRequest(activeSpec.value), k: stepK.value, check, promising: audited.value }, () => ({
      anatomy(explained) {
        received.value = { anatomy: explained, owner: asker };
      },
      error() {
        received.value = null;
      },
    }));
  });
  const moment = computed(() => (shownPhase.value < 0 ? "" : `${anatomy.value?.k}/${shownPhase.value}`));
  effect(() => {
    if (moment.value === "") return;
    return animate(550, (progress) => {
      phaseProgress.value = progress;
    });
  });
}
