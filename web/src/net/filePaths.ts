import { signal } from "@preact/signals";
import { catalog } from "./catalog";
import { packed } from "./packed";

/** The paths given on the command line, by a problem's id or by method/ID. A visitor to a room is told none. */
export const filePaths = signal(new Map<string, string>());

export function loadFilePaths(token: string): void {
  if (packed) return;
  if (!catalog.problems.some(({ file }) => file) && !catalog.methods.some(({ own }) => own)) return;
  fetch("files", { headers: { "Fejer-Token": encodeURIComponent(token) } })
    .then((response) => response.json())
    .then((paths: Record<string, string>) => {
      filePaths.value = new Map(Object.entries(paths));
    })
    .catch(() => {}); // the files' bare names stand in
}
