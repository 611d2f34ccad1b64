import { computed, signal } from "@preact/signals";
import type { Catalog, Method } from "./protocol";

export const catalog: Catalog = JSON.parse(document.getElementById("catalog")?.textContent ?? "");

/** The id that leaves the choice of method to the server. */
export const AUTOMATIC = "auto";

/** The methods that the page holds as files, as the server has described them. */
export const ownMethods = signal<Method[]>([]);

export const allMethods = computed(() => [
  ...catalog.methods.filter(({ id }) => !ownMethods.value.some((own) => own.id === id)),
  ...ownMethods.value,
]);

export function findMethod(id: string | undefined): Method | undefined {
  return allMethods.value.find((method) => method.id === id);
}
