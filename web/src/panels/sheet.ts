import { signal } from "@preact/signals";

type Sheet = "" | "methods" | "share" | "export" | "join";

/** The dialog that is open, of those that are about the state and so not part of it. */
export const sheet = signal<Sheet>("");

export function openSheet(name: Sheet): void {
  sheet.value = name;
}

export const closeSheet = () => openSheet("");
