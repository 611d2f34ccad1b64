// Drafts, kept in the browser. The stored form is a promise to users: later releases must read it.
import { signal } from "@preact/signals";
import { recall, remember } from "../ui/storage";

export interface Draft {
  id: string;
  title: string;
  /** As typed, valid or not. */
  text: string;
  /** The problem on screen meanwhile: a gallery id, or else the last valid text. */
  problem: string;
  valid: string;
  /** When it was last changed, in milliseconds. Without it, the id starts with the time when it was begun. */
  changed?: number;
}

export function dateOf({ changed, id }: Draft): string {
  const date = new Date(changed ?? Number.parseInt(id, 10));
  return Number.isNaN(date.getTime()) ? "" : date.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

const KEY = "drafts.v1";

function read(): Draft[] {
  try {
    const stored: Draft[] = JSON.parse(recall(KEY) ?? "[]");
    return stored.filter((draft) =>
      [draft.id, draft.title, draft.text, draft.problem, draft.valid].every((field) => typeof field === "string"),
    );
  } catch {
    return [];
  }
}

/** The latest first. */
export const drafts = signal(read());

addEventListener("storage", () => {
  drafts.value = read();
});

/** Reports whether the browser had room. */
export function saveDraft(draft: Draft): boolean {
  // Another tab may have written since, so the list is read again.
  drafts.value = [{ ...draft, changed: Date.now() }, ...read().filter(({ id }) => id !== draft.id)];
  return remember(KEY, JSON.stringify(drafts.value));
}

export function deleteDraft(id: string): void {
  drafts.value = read().filter((draft) => draft.id !== id);
  remember(KEY, JSON.stringify(drafts.value));
}
