// Keeps a description of each method that the page holds as a file.
import { effect } from "@preact/signals";
import { catalog, ownMethods } from "../net/catalog";
import { ask } from "../net/job";
import type { Method } from "../net/protocol";
import { state } from "./state";

/** The text that each id's description is of, or has been asked for. */
const described = new Map<string, string>();

export function learnMethod(id: string, text: string, method: Method): void {
  described.set(id, text);
  const namesake = catalog.methods.some((other) => other.id !== id && other.short === method.short);
  const own = { ...method, id, short: namesake ? `${method.short}, edited` : method.short };
  const at = ownMethods.peek().findIndex((other) => other.id === id);
  ownMethods.value = at < 0 ? [...ownMethods.peek(), own] : ownMethods.peek().with(at, own);
}

export function followOwnMethods(): void {
  effect(() => {
    const files = state.methods.value;
    for (const id of described.keys()) if (!Object.hasOwn(files, id)) described.delete(id);
    if (ownMethods.peek().some(({ id }) => !described.has(id)))
      ownMethods.value = ownMethods.peek().filter(({ id }) => described.has(id));
    for (const [id, text] of Object.entries(files)) {
      if (described.get(id) === text) continue;
      described.set(id, text);
      ask("method", { method: `${text}\n` }, "method").then(
        ({ method }) => described.get(id) === text && learnMethod(id, text, method),
        () => {}, // its run shows the error
      );
    }
  });
}
