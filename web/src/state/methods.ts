// Which methods to offer, among so many.
import { computed } from "@preact/signals";
import { allMethods, catalog } from "../net/catalog";
import type { Method } from "../net/protocol";
import { scene } from "./problem";
import { state } from "./state";

export const refusalOf = ({ id }: Method) => scene.value?.refusals[id];

/** The papers' family comes first, and then the user's own. */
export function byFamily(methods: Method[]): [family: string, members: Method[]][] {
  const ordered = [...methods.filter(isPapers), ...methods.filter(({ own }) => own), ...methods];
  return [...new Set(ordered.map(({ family }) => family))].map((name) => [name, methods.filter(({ family }) => family === name)]);
}

export const isPapers = ({ family }: Method) => family === catalog.methods[0].family;

export const applicable = computed(() => allMethods.value.filter((method) => !refusalOf(method)));

/** As one text, so that a slider does not have the list made again. */
const running = computed(() => state.runs.value.map(({ method }) => method).join(";"));

const SUITED = 4;

/** Those that were made for this kind of problem, and then the ones that a course would race on it. Any in use stays in the list. */
export const suited = computed(() => {
  const s = scene.value;
  const others = applicable.value.filter((method) => !isPapers(method));
  const special = others.filter(({ needs, roads }) => roads || needs?.some((need) => ["consensus", "simplices"].includes(need)));
  const usual = s?.multipliers ? ["adm", "pdhg", "extragradient"] : ["projection", "extragradient", "optimistic"];
  const best = [...new Set([s?.method, ...special.map(({ id }) => id), ...usual])].flatMap((id) =>
    others.filter((m) => m.id === id),
  );
  const inUse = allMethods.value.filter((m) => !isPapers(m) && (m.own || running.value.split(";").includes(m.id)));
  return [...new Set([...best.slice(0, SUITED), ...inUse])];
});
