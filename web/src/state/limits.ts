// Limits that the user has put on links, and what they do to the traffic.
import { computed, effect, signal } from "@preact/signals";
import { AUTOMATIC } from "../net/catalog";
import { Job } from "../net/job";
import type { Vec } from "../net/protocol";
import { setSlider } from "./actions";
import { problemField, runRequest, scene, sceneIsCurrent } from "./problem";
import { activeRun } from "./runs";
import { dragging, notice, state, update } from "./state";

const PREFIX = "limit.";
const keyOf = (link: number) => `${PREFIX}${link + 1}`;

export const hasLimits = computed(() => Object.keys(state.sliders.value).some((name) => name.startsWith(PREFIX)));
export const ownLimit = (link: number): number | undefined => state.sliders.value[keyOf(link)];

/** With no value, the link is as its file has it. */
export const setLimit = (link: number, value?: number) => setSlider(keyOf(link), value);

export function typeLimit(link: number, typed: string): void {
  if (typed === "") setLimit(link);
  else if (Number(typed) >= 0) setLimit(link, Number(typed));
  else notice.value = `The limit “${typed}” is not a number from 0 up. Write decimals with a point.`;
}

const otherSliders = computed(() =>
  Object.fromEntries(Object.entries(state.sliders.value).filter(([name]) => !name.startsWith(PREFIX))),
);
export const liftLimits = () => update({ sliders: otherSliders.peek() });

const picked = signal<{ link: number; problem: string } | null>(null);

/** The link that was clicked on the map. */
export const pickedLink = computed(() => (picked.value?.problem === problemField.value ? picked.value.link : undefined));

export function pickLink(link?: number): void {
  picked.value = link === undefined ? null : { link, problem: problemField.peek() };
}

const known = signal<{ problem: string; sliders: string; flows: Vec } | null>(null);
const slidersKey = computed(() => JSON.stringify(otherSliders.value));

/** The equilibrium without the user's limits. */
export const flowsBefore = computed(() =>
  known.value?.problem === problemField.value && known.value.sliders === slidersKey.value ? known.value.flows : undefined,
);

/** Solves without the limits as soon as a link is picked, so that the comparison is ready when a limit is. */
export function followLimits(): void {
  const job = new Job("run", "before");
  effect(() => {
    const wanted = hasLimits.value || pickedLink.value !== undefined;
    if (!wanted || flowsBefore.value || !sceneIsCurrent.value || !scene.value?.network || dragging.value) return job.stop();
    const of = { problem: problemField.value, sliders: slidersKey.value };
    const shown = activeRun.peek();
    // The run on screen will do if it has ended, and was without limits too.
    if (shown?.done?.status === "converged" && shown.done.flows && JSON.stringify(shown.sliders) === of.sliders) {
      known.value = { ...of, flows: shown.done.flows };
      return;
    }
    const request = runRequest({ method: AUTOMATIC, params: {}, printed: false }, otherSliders.value, {});
    job.want({ ...request, stop: "residual", tol: 1e-6, maxIter: 1000, coords: [] }, () => ({
      done({ status, flows }) {
        if (status === "converged" && flows) known.value = { ...of, flows };
      },
    }));
  });
}
