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

function shelf(key: string) {
  const read = (): Draft[] => {
    try {
      const stored: Draft[] = JSON.parse(recall(key) ?? "[]");
      return stored.filter((draft) =>
        [draft.id, draft.title, draft.text, draft.problem, draft.valid].every((field) => typeof field === "string"),
      );
    } catch {
      return [];
    }
  };
  /** The latest first. */
  const drafts = signal(read());
  addEventListener("storage", () => {
    drafts.value = read();
  });
  /** Another tab may have written since, so the list is read again. It reports whether the browser had room. */
  const replace = (id: string, ...by: Draft[]) => {
    drafts.value = [...by, ...read().filter((other) => other.id !== id)];
    return remember(key, JSON.stringify(drafts.value));
  };
  return {
    drafts,
    save: (draft: Draft) => replace(draft.id, { ...draft, changed: Date.now() }),
    remove: (id: string) => replace(id),
  };
}

export const newDraftId = () => `${Date.now()}-${Math.random().toString(36).slice(2)}`;

export const { drafts, save: saveDraft, remove: deleteDraft } = shelf("drafts.v1");

/** In these, `valid` is the method's last valid text, and `problem` the gallery's problem that was on screen, if any. */
export const methodShelf = shelf("methodDrafts.v1");
