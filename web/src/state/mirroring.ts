// A follower's side of a room: it opens each link that arrives, until the student moves something.
import { effect, signal } from "@preact/signals";
import { fromFragment, toFragment } from "./link";
import { pace, position } from "./playback";
import { PERSONAL, TOO_LARGE } from "./showing";
import { dragging, type State, snapshot, state, update } from "./state";
import { forgetVote, ownVote, tally } from "./votes";

/** Whether this page is a visitor's that mirrors the presenter. */
export const following = signal(false);
export const shownTooLarge = signal(false);

export const shown = { link: "", source: "" };
/** The state as last mirrored. Any other means that the student has moved something. */
let mirrored = "";

const settings = (s: State) => toFragment({ ...s, ...PERSONAL, source: "", playing: true }) + s.source;
const playhead = (s: State) => (s.playing ? "playing" : String(s.cursor));
let mirroredPlayhead = "";

export function mirror(): void {
  shownTooLarge.value = shown.link === TOO_LARGE;
  if (!following.peek() || !shown.link || shownTooLarge.peek()) return;
  const extras = new URLSearchParams(shown.link);
  const {
    page: _page,
    editing: _editing,
    editedMethod: _editedMethod,
    presenting: _presenting,
    embed: _embed,
    ...next
  } = fromFragment(shown.link, shown.source).state;
  if (extras.has("at")) {
    // A small drift is left alone, or the motion would stutter.
    const at = Number(extras.get("at"));
    Object.assign(next, {
      playing: true,
      cursor: Math.abs(at - position.peek()) < 0.15 * pace(at) * next.speed ? position.peek() : at,
    });
  }
  const whole = { ...next, ...PERSONAL };
  [mirrored, mirroredPlayhead] = [settings(whole), playhead(whole)];
  update(next);
  dragging.value = extras.has("held");
  tally.value = extras.get("tally")?.split(",").map(Number) ?? [];
  if (ownVote.peek() === 0) forgetVote(); // the room forgets it too once its question has gone
}

export function follow(): void {
  mirrored = "";
  following.value = true;
  update({ editing: false, editedMethod: "", page: "" });
  mirror();
}

export function explore(): void {
  following.value = false;
  dragging.value = false;
}

export function exploreOnChange(): void {
  effect(() => {
    const now = snapshot();
    if (!now.playing) void state.cursor.value;
    if (!following.peek() || mirrored === "") return;
    const endedByItself = mirroredPlayhead === "playing" && now.cursor === Infinity;
    if (now.editing || now.editedMethod || settings(now) !== mirrored || (playhead(now) !== mirroredPlayhead && !endedByItself))
      explore();
  });
}
