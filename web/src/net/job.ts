import type { Handlers, Replies, Reply, Request } from "./protocol";
import { cancel, forget, onOpen, send } from "./socket";

const PARTIAL = new Set<string>(["plan", "steps", "grid", "cells", "hunting"]);
/** How long a request may hold back a newer one. */
const PATIENCE_MS = 90;

interface Wish {
  body: Partial<Request>;
  /** Makes fresh handlers, since a request starts over after a lost connection. */
  handlers: () => Handlers;
}

/**
 * A slot on the server that always works on the latest wish.
 * In a drag, wishes come faster than answers; each request is given a moment to answer, or nothing would ever be drawn.
 */
export class Job {
  private wish: Wish | undefined;
  private key = "";
  private sent: Wish | undefined;
  private id = 0;
  private hold: number | undefined;
  private readonly stopResuming: () => void;

  constructor(
    private readonly type: string,
    private readonly slot = "",
  ) {
    this.stopResuming = onOpen(() => {
      this.sent = undefined;
      this.release();
    });
  }

  /** Asks for this, unless it is what was last asked for. */
  want(body: Partial<Request>, handlers: () => Handlers): void {
    const key = JSON.stringify(body);
    if (key === this.key) return;
    this.key = key;
    this.wish = { body, handlers };
    if (this.hold === undefined) this.release();
  }

  /** Lets a newer wish go out. It happens by itself with the last reply; a caller may do it sooner. */
  release(): void {
    clearTimeout(this.hold);
    this.hold = undefined;
    const wish = this.wish;
    if (!wish || wish === this.sent) return;
    forget(this.id);
    const handlers = wish.handlers();
    this.id = send({ ...wish.body, type: this.type, slot: this.slot }, (reply) => this.receive(wish, handlers, reply));
    if (this.id === 0) return;
    this.sent = wish;
    this.hold = window.setTimeout(() => this.release(), PATIENCE_MS);
  }

  private receive(wish: Wish, handlers: Handlers, reply: Reply): void {
    const last = !PARTIAL.has(reply.type);
    if (last) {
      forget(this.id);
      if (this.wish === wish) this.wish = undefined;
    }
    (handlers[reply.type] as ((reply: Reply) => void) | undefined)?.(reply);
    if (last && this.sent === wish) this.release();
  }

  stop(): void {
    cancel(this.id);
    this.key = "";
    this.wish = undefined;
  }

  close(): void {
    this.stop();
    this.stopResuming();
  }
}

let asked = 0;

/** Makes one request and waits for its last reply. An error message rejects. */
export function ask<Type extends keyof Replies>(
  type: string,
  body: Partial<Request>,
  last: Type,
  partial: () => Handlers = () => ({}),
) {
  const job = new Job(type, `once${++asked}`);
  return new Promise<Replies[Type]>((resolve, reject) => {
    job.want(body, () => ({ ...partial(), [last]: resolve, error: ({ message }) => reject(new Error(message)) }));
  }).finally(() => job.close());
}
