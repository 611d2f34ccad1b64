// Keeps the browser's address and the state in step.
import { effect } from "@preact/signals";
import { packed } from "../net/packed";
import { pageAddress } from "../net/pageAddress";
import { restingCamera } from "../scene/camera";
import { fromFragment, toFragment } from "./link";
import { following } from "./mirroring";
import { dragging, freshState, notice, type State, snapshot, state, update } from "./state";

/** Browsers refuse an address that changes more often, or is longer, than this. */
const WRITE_DELAY_MS = 300;
export const LONGEST_LINK = 1_500_000;

/** An address that holds a city takes many frames to write, so it waits until nothing has changed for a while. */
const HEAVY_SOURCE = 300_000;
const REST_MS = 2500;

/** The first view depends on the run that it was chosen for, so once the runs differ from the usual it is written down. */
function addressed(): State {
  const [now, usual] = [snapshot(), freshState(state.problem.peek())];
  const settings = (s: State) => JSON.stringify([s.runs, s.sliders, s.start]);
  return settings(now) === settings(usual) ? now : { ...now, camera: restingCamera.peek() };
}

/** Each problem and each screen of a lesson is an entry of the history, so that Back returns to the last one. */
const screenOf = ({ problem, lesson, lessonStep, answer }: State) => [problem, lesson, lessonStep, answer].join("|");

/** How the page was opened, as after a reload. */
export const opening = { editing: false, editedMethod: "" };

export function followAddress(): void {
  let shownScreen = "";
  let timer: number | undefined;
  const load = () => {
    const read = fromFragment(location.hash || (packed?.opening ?? ""));
    shownScreen = screenOf(read.state);
    update(read.state);
    notice.value = read.complaint;
  };
  const save = () => {
    timer = undefined;
    const now = addressed();
    // A follower keeps the bare address, so that a reload goes on following.
    const fragment = following.peek() || now.source.length > 8 * LONGEST_LINK ? "" : `#${toFragment(now)}`;
    const write = screenOf(now) === shownScreen ? history.replaceState : history.pushState;
    shownScreen = screenOf(now);
    try {
      if (fragment !== location.hash)
        write.call(history, history.state, "", fragment && fragment.length < LONGEST_LINK ? fragment : pageAddress);
    } catch {
      // A frame may have no address of its own to write.
    }
  };
  load();
  Object.assign(opening, { editing: state.editing.peek(), editedMethod: state.editedMethod.peek() });
  // A restarted server prints a new token. Opened in the same tab, its link changes only the fragment.
  addEventListener("hashchange", () => (/[#&]token=/.test(location.hash) ? location.reload() : load()));
  effect(() => {
    if (!snapshot().playing) void state.cursor.value;
    void following.value;
    if (state.source.value.length > HEAVY_SOURCE) {
      clearTimeout(timer);
      timer = window.setTimeout(save, REST_MS);
    }
    // Writing the address costs the browser several milliseconds, which a drag cannot spare.
    if (timer === undefined && !dragging.value) timer = window.setTimeout(save, WRITE_DELAY_MS);
  });
}
