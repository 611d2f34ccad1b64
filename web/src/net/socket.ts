import { signal } from "@preact/signals";
import type { Reply } from "./protocol";

export const connection = signal<"connecting" | "open" | "lost">("connecting");

const listeners = new Map<number, (reply: Reply) => void>();
const openers = new Set<() => void>();
let socket: WebSocket | undefined;
let lastId = 0;
let failures = 0;
let retry: number | undefined;

export function connect(): void {
  clearTimeout(retry);
  const opened = new WebSocket(`${location.protocol === "https:" ? "wss" : "ws"}://${location.host}/ws`);
  socket = opened;
  opened.onopen = () => {
    failures = 0;
    listeners.clear();
    for (const resume of openers) resume();
    connection.value = "open";
  };
  opened.onmessage = (event: MessageEvent<string>) => {
    const reply: Reply = JSON.parse(event.data);
    listeners.get(reply.id ?? 0)?.(reply);
  };
  opened.onclose = () => {
    if (socket !== opened) return;
    connection.value = "lost";
    // The jitter keeps a hall full of phones from all knocking at once.
    retry = window.setTimeout(connect, Math.min(3000, 150 * 2 ** failures++) * (0.7 + Math.random() * 0.6));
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
