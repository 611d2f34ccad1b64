import type { Catalog, Method } from "./protocol";

export const catalog: Catalog = JSON.parse(document.getElementById("catalog")?.textContent ?? "");

/** The id that leaves the choice of method to the server. */
export const AUTOMATIC = "auto";

export function findMethod(id: string | undefined): Method | undefined {
  return catalog.methods.find((method) => method.id === id);
}
