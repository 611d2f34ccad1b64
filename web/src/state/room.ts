// The room. The presenter sends its state as a link; a follower opens each link that arrives, until it moves something itself.
import { computed, effect, signal } from "@preact/signals";
import { catalog } from "../net/catalog";
import { atLoopback, pageAddress } from "../net/pageAddress";
import type { Replies, Reply } from "../net/protocol";
import { connection, listenToRoom, send } from "../net/socket";
import { restingCamera } from "../scene/camera";
import { fromFragment, toFragment } from "./link";
import { pace, position } from "./playback";
import { forgetScreen, leaveScreen, screenLeftFor } from "./resume";
import { dragging, type State, snapshot, state, update } from "./state";
import { forgetVote, ownVote, questionKey, tally } from "./votes";

export const room = signal<Replies["room"] | null>(null);
/** Whether this page is a visitor's that mirrors the presenter. */
export const following = signal(false);
export const presenterSeen = signal(false);

/** Where others can open the page, best first. The server cannot see a proxy, but a presenter who came through one knows it. */
export const publicAddresses = computed(() => {
  const own = location.pathname === "/" ? location.origin : pageAddress;
  const offered = room.value?.join ?? [];
  return atLoopback && offered.length > 0 ? offered : [...new Set([own, ...offered])];
});

/** Servers behind one proxy share an origin, and so a storage. */
const TOKEN_KEY = `fejer.token${location.pathname}`;

const PRINTED_KEY = `fejer.printed${location.pathname}`;

/** The rest of the link that carried the token. */
let printed = "";
let hasToken = false;

/** Whether this page has a token that the server does not know, as after a restart. */
export const demoted = computed(() => room.value?.presenter === false && hasToken);
/** Whether the presenter was seen before the socket last opened. */
export const presenterLost = signal(false);

/** Moves the presenter's token out of the address, which is on the projector, and into this tab's own storage. */
export function takeToken(): string {
  const given = new URLSearchParams(location.hash.slice(1));
  let token = given.get("token") ?? "";
  if (token) {
    printed = location.hash.slice(1).replace(/(^|&)token=[^&]*/, "");
    history.replaceState(null, "", `#${screenLeftFor(printed) ?? printed}`);
  }
  try {
    if (token) {
      sessionStorage.setItem(TOKEN_KEY, token);
      sessionStorage.setItem(PRINTED_KEY, printed);
    }
    token ||= sessionStorage.getItem(TOKEN_KEY) ?? "";
    printed = sessionStorage.getItem(PRINTED_KEY) ?? "";
  } catch {
    // Without storage the token lasts until the next reload.
  }
  hasToken = token !== "";
  // A visitor who comes by a link of their own sees that, and can follow later.
  following.value = catalog.shared && !token && location.hash.length <= 1;
  return token;
}

/** A visitor's message holds 1 MiB, and each of its requests carries the problem. */
export const fitsAVisitor = (source: string) => source.length < 100_000 || new Blob([JSON.stringify(source)]).size <= 1_000_000;
const followable = computed(() => fitsAVisitor(state.source.value));
const shownTooLarge = signal(false);

/** Whether followers have had to stay behind, because the presenter's problem is too large for them. */
export const tooLarge = computed(() => (room.value?.presenter ? !followable.value : following.value && shownTooLarge.value));

/** What each screen decides for itself. */
const PERSONAL = { page: "", editing: false, presenting: false, embed: [] } satisfies Partial<State>;
/** While a run plays, the followers' clocks are set right this often. */
const HEARTBEAT_MS = 400;
const LEAST_GAP_MS = 40;
const TOO_LARGE = "toolarge=1";

function present(): () => void {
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

const shown = { link: "", source: "" };
/** The state as last mirrored. Any other means that the student has moved something. */
let mirrored = "";

const settings = (s: State) => toFragment({ ...s, ...PERSONAL, source: "", playing: true }) + s.source;
const playhead = (s: State) => (s.playing ? "playing" : String(s.cursor));
let mirroredPlayhead = "";

function mirror(): void {
  shownTooLarge.value = shown.link === TOO_LARGE;
  if (!following.peek() || !shown.link || shownTooLarge.peek()) return;
  const extras = new URLSearchParams(shown.link);
  const {
    page: _page,
    editing: _editing,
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
  update({ editing: false, page: "" });
  mirror();
}

export function explore(): void {
  following.value = false;
  dragging.value = false;
}

export function followRoom(): void {
  if (!catalog.shared) return;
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
  effect(() => {
    const now = snapshot();
    if (!now.playing) void state.cursor.value;
    if (!following.peek() || mirrored === "") return;
    const endedByItself = mirroredPlayhead === "playing" && now.cursor === Infinity;
    if (now.editing || settings(now) !== mirrored || (playhead(now) !== mirroredPlayhead && !endedByItself)) explore();
  });
}
