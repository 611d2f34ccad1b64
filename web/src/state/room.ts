// The room: who is in it, and which side of it this page is on.
import { computed, effect, signal } from "@preact/signals";
import { catalog } from "../net/catalog";
import { atLoopback, pageAddress } from "../net/pageAddress";
import type { Replies, Reply } from "../net/protocol";
import { connection, listenToRoom, send } from "../net/socket";
import { toFragment } from "./link";
import { exploreOnChange, following, mirror, shown, shownTooLarge } from "./mirroring";
import { forgetScreen, leaveScreen } from "./resume";
import { followable, present } from "./showing";
import { snapshot } from "./state";
import { hasToken, printed } from "./token";
import { tally } from "./votes";

export const room = signal<Replies["room"] | null>(null);
export const presenterSeen = signal(false);

/** Where others can open the page, best first. The server cannot see a proxy, but a presenter who came through one knows it. */
export const publicAddresses = computed(() => {
  const own = location.pathname === "/" ? location.origin : pageAddress;
  const offered = room.value?.join ?? [];
  return atLoopback && offered.length > 0 ? offered : [...new Set([own, ...offered])];
});

/** Whether this page has a token that the server does not know, as after a restart. */
export const demoted = computed(() => room.value?.presenter === false && hasToken);
/** Whether the presenter was seen before the socket last opened. */
export const presenterLost = signal(false);

/** Whether followers have had to stay behind, because the presenter's problem is too large for them. */
export const tooLarge = computed(() => (room.value?.presenter ? !followable.value : following.value && shownTooLarge.value));

export function followRoom(): void {
  if (!catalog.shared) return;
  // A visitor who comes by a link of their own sees that, and can follow later.
  following.value = !hasToken && location.hash.length <= 1;
  let stopPresenting: (() => void) | undefined;
  const join = () => send({ type: "join", away: !following.peek() });
  const opened = () => {
    stopPresenting?.();
    stopPresenting = undefined;
    Object.assign(shown, { link: "", source: "" });
    presenterLost.value ||= presenterSeen.peek();
    presenterSeen.value = false;
    join();
  };
  const hear = (reply: Reply) => {
    if (reply.type === "room") {
      room.value = reply;
      if (!reply.presenter) return;
      if (!stopPresenting) forgetScreen();
      tally.value = reply.votes ?? [];
      stopPresenting ??= present();
    } else if (reply.type === "show") {
      Object.assign(shown, { link: reply.link, source: reply.source ?? shown.source });
      presenterSeen.value = true;
      mirror();
    }
  };
  listenToRoom({ opened, hear });
  following.subscribe(join);
  effect(() => {
    if (connection.value === "lost" && room.peek()?.presenter) leaveScreen(printed, toFragment(snapshot()));
  });
  exploreOnChange();
}
