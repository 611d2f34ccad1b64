import { signal } from "@preact/signals";
import { catalog } from "./catalog";
import { type Line, packed } from "./packed";
import { pageAddress } from "./pageAddress";
import type { Reply } from "./protocol";

export const connection = signal<"connecting" | "open" | "lost">("connecting");
/** A page that arrives while its socket never does is most likely behind a proxy. */
export const everConnected = signal(false);

const listeners = new Map<number, (reply: Reply) => void>();
const openers = new Set<() => void>();
let socket: Line | undefined;
let lastId = 0;
let failures = 0;
let retry: number | undefined;

let token = "";

interface RoomListener {
  /** Comes before any request goes out, so that the room can share the work. */
  opened(): void;
  /** Takes the messages that answer no request. */
  hear(reply: Reply): void;
}

let roomListener: RoomListener | undefined;

export function listenToRoom(listener: RoomListener): void {
  roomListener = listener;
}

/** A phone that wakes may hold a socket that died in its sleep, and would not notice for a long time. */
function reconnectOnWaking(): void {
  let hiddenAt = 0;
  const reconnect = () => {
    const old = socket;
    open();
    old?.close();
  };
  addEventListener("online", reconnect);
  document.addEventListener("visibilitychange", () => {
    if (document.hidden) hiddenAt = Date.now();
    else if (connection.peek() === "lost" || (catalog.shared && !token && Date.now() - hiddenAt > 5000)) reconnect();
  });
}

export function connect(presenterToken: string): void {
  token = presenterToken;
  open();
  if (!packed) reconnectOnWaking();
}

function open(): void {
  clearTimeout(retry);
  const opened: Line =
    packed?.connect() ?? new WebSocket(`${pageAddress.replace("http", "ws")}ws${token && `?token=${encodeURIComponent(token)}`}`);
  socket = opened;
  opened.onopen = () => {
    failures = 0;
    listeners.clear();
    roomListener?.opened();
    for (const resume of openers) resume();
    connection.value = "open";
    everConnected.value = true;
  };
  opened.onmessage = (event: MessageEvent<string>) => {
    const reply: Reply = JSON.parse(event.data);
    if (socket === opened) (reply.id ? listeners.get(reply.id) : roomListener?.hear)?.(reply);
  };
  opened.onclose = () => {
    if (socket !== opened) return;
    connection.value = "lost";
    // The jitter keeps a hall full of phones from all knocking at once.
    retry = window.setTimeout(open, Math.min(3000, 150 * 2 ** failures++) * (0.7 + Math.random() * 0.6));
  };
}

/** Calls back each time that the socket opens, until the function returned is called. */
export function onOpen(resume: () => void): () => void {
  openers.add(resume);
  return () => openers.delete(resume);
}

/** Sends a request and returns its id, or 0 if there is no connection. Its replies go to listen until forget. */
export function send(request: object, listen?: (reply: Reply) => void): number {
  if (socket?.readyState !== WebSocket.OPEN) return 0;
  const id = ++lastId;
  if (listen) listeners.set(id, listen);
  socket.send(JSON.stringify({ ...request, id }));
  return id;
}

export function forget(id: number): void {
  listeners.delete(id);
}

export function cancel(id: number): void {
  if (listeners.delete(id) && socket?.readyState === WebSocket.OPEN) socket.send(JSON.stringify({ type: "cancel", id }));
}
