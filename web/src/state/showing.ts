// The presenter's side of a room: it sends its state as a link.
import { computed, effect } from "@preact/signals";
import { send } from "../net/socket";
import { restingCamera } from "../scene/camera";
import { toFragment } from "./link";
import { position } from "./playback";
import { dragging, type State, snapshot, state } from "./state";
import { questionKey, tally } from "./votes";

/** A visitor's message holds 1 MiB, and each of its requests carries the problem. */
export const fitsAVisitor = (source: string) => source.length < 100_000 || new Blob([JSON.stringify(source)]).size <= 1_000_000;
export const followable = computed(() => fitsAVisitor(state.source.value));

/** What each screen decides for itself. */
export const PERSONAL = { page: "", editing: false, editedMethod: "", presenting: false, embed: [] } satisfies Partial<State>;
/** While a run plays, the followers' clocks are set right this often. */
const HEARTBEAT_MS = 400;
const LEAST_GAP_MS = 40;
export const TOO_LARGE = "toolarge=1";

export function present(): () => void {
  let [sentLink, sentSource] = ["", null as string | null];
  let [timer, sentAt] = [0, 0];
  const show = () => {
    timer = 0;
    const now = { ...snapshot(), ...PERSONAL, camera: restingCamera.peek() };
    if (!followable.peek()) {
      if (sentLink !== TOO_LARGE) send({ type: "show", link: TOO_LARGE });
      sentLink = TOO_LARGE;
      return;
    }
    const link = [
      toFragment({ ...now, source: "" }),
      ...(now.playing ? [`at=${position.peek().toFixed(2)}`] : []),
      ...(dragging.peek() ? ["held=1"] : []),
      ...(now.answer === 0 ? [] : [`tally=${tally.peek()}`]),
    ].join("&");
    if (link === sentLink && now.source === sentSource) return;
    send({ type: "show", link, question: questionKey.peek(), ...(now.source === sentSource ? {} : { source: now.source }) });
    [sentLink, sentSource, sentAt] = [link, now.source, performance.now()];
  };
  const stop = effect(() => {
    if (!snapshot().playing) void state.cursor.value;
    void [restingCamera.value, dragging.value];
    if (timer === 0) timer = window.setTimeout(show, Math.max(0, sentAt + LEAST_GAP_MS - performance.now()));
  });
  const heartbeat = setInterval(show, HEARTBEAT_MS);
  return () => {
    stop();
    clearTimeout(timer);
    clearInterval(heartbeat);
  };
}
