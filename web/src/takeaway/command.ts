import { extensionOf } from "../editor/format";
import { AUTOMATIC, catalog, findMethod } from "../net/catalog";
import { filePaths } from "../net/filePaths";
import { activeSpec } from "../state/actions";
import { methodFile, scene } from "../state/problem";
import { activeRun } from "../state/runs";
import { state } from "../state/state";
import { fileName } from "../ui/download";

function quoted(word: string): string {
  if (/^[\w.=+/:-]+$/.test(word)) return word;
  // Windows' command prompt knows double quotes only, but inside them other shells still act on these characters.
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", "'\\''")}'` : `"${word}"`;
}

function problemArgument(): string {
  const entry = catalog.problems.find(({ id }) => id === state.problem.value);
  if (entry && !entry.file) return entry.id;
  const path =
    filePaths.value.get(state.problem.value) ??
    entry?.file ??
    `${fileName(scene.value?.title ?? "")}.${extensionOf(state.source.value)}`;
  const readsAsFlagOrId = path.startsWith("-") || catalog.problems.some(({ id, file }) => id === path && !file);
  return readsAsFlagOrId ? `./${path}` : path;
}

function tripsArguments(): string[] {
  const entry = catalog.problems.find(({ id }) => id === state.problem.value);
  return entry?.trips ? ["--trips", filePaths.value.get(`${entry.id}/trips`) ?? entry.trips] : [];
}

function methodArgument(id: string): string {
  if (methodFile(id) !== undefined) return `${fileName(id)}.yaml`;
  const path = filePaths.value.get(`method/${id}`) ?? `${id}.yaml`;
  return findMethod(id)?.own ? (path.includes(".") ? path : `./${path}`) : id;
}

/** Returns the `viz solve` line for the active run, with every parameter spelled out. */
export function solveCommand(): string {
  const { method, printed } = activeSpec.value;
  const params = method === AUTOMATIC ? [] : (activeRun.value?.plan?.params ?? []);
  const words = [
    ...["viz", "solve", problemArgument(), ...tripsArguments()],
    ...(method === AUTOMATIC ? [] : ["--method", methodArgument(method)]),
    ...params.flatMap(({ name, value }) => ["--set", `${name}=${value}`]),
    ...Object.entries(state.sliders.value).flatMap(([name, value]) => ["--set", `problem.${name}=${value}`]),
    ...Object.entries(state.start.value).flatMap(([name, value]) => ["--start", `${name.replace(/^λ/, "lambda")}=${value}`]),
    ...(printed ? ["--printed"] : []),
    ...(state.paperStop.value ? ["--stop", "paper"] : []),
    ...(state.tol.value === 1e-6 ? [] : ["--tol", String(state.tol.value)]),
    ...["--max-iter", String(state.maxIter.value)],
  ];
  return words.map(quoted).join(" ");
}
