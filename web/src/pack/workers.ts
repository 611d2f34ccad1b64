// Workers behind the interface of a socket. Long jobs go to helpers, so that the first is always free for a slider.
import type { Line } from "../net/packed";

const LONG = ["map", "tune", "hunt"];
const HELPERS = Math.max(2, Math.min(4, navigator.hardwareConcurrency - 1 || 2));

export class Workers implements Line {
  readyState: number = WebSocket.CONNECTING;
  onopen: Line["onopen"] = null;
  onmessage: Line["onmessage"] = null;
  onclose: Line["onclose"] = null;
  private readonly workers: Worker[] = [];
  /** The latest map of each slot, which all helpers share. */
  private readonly maps = new Map<string, { id: number; unfinished: number; begun: boolean }>();

  constructor(private readonly start: () => Worker) {
    this.worker(0);
  }

  open(): void {
    if (this.readyState === WebSocket.CLOSED) this.onclose?.(new CloseEvent("close"));
    else {
      this.readyState = WebSocket.OPEN;
      this.onopen?.(new Event("open"));
    }
  }

  private worker(i: number): Worker {
    this.workers[i] ??= Object.assign(this.start(), {
      onmessage: (event: MessageEvent<string>) => (i === 0 || this.passes(event.data)) && this.onmessage?.(event),
      onerror: () => this.close(),
    });
    return this.workers[i];
  }

  /** Of a map's first and last messages, only one of each gets through. */
  private passes(message: string): boolean {
    const [, type, id] = /^\{"type":"(\w+)","id":(\d+)/.exec(message) ?? [];
    const map = [...this.maps.values()].find((each) => each.id === Number(id));
    if (!map || (type !== "grid" && type !== "mapped")) return true;
    if (type === "mapped") return --map.unfinished === 0;
    const first = !map.begun;
    map.begun = true;
    return first;
  }

  send(message: string): void {
    const request: { type: string; id: number; slot: string } = JSON.parse(message);
    if (request.type === "cancel") {
      for (const worker of this.workers) worker?.postMessage(message);
    } else if (request.type === "map") {
      this.maps.set(request.slot, { id: request.id, unfinished: HELPERS, begun: false });
      for (let i = 0; i < HELPERS; i++) this.worker(1 + i).postMessage(JSON.stringify({ ...request, share: [i, HELPERS] }));
    } else this.worker(LONG.includes(request.type) ? 1 : 0).postMessage(message);
  }

  close(): void {
    if (this.readyState === WebSocket.CLOSED) return;
    this.readyState = WebSocket.CLOSED;
    for (const worker of this.workers) worker?.terminate();
    this.onclose?.(new CloseEvent("close"));
  }
}
