import { AUTOMATIC, catalog } from "../net/catalog";
import { activeSpec } from "../state/actions";
import { scene } from "../state/problem";
import { activeRun } from "../state/runs";
import { state } from "../state/state";
import { fileName } from "../ui/download";

const quoted = (word: string) => (/^[\w.=+/:-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

/** Returns the `viz solve` line for the active run, with every parameter spelled out. */
export function solveCommand(): string {
  const { method, printed } = activeSpec.value;
  const entry = catalog.problems.find(({ id }) => id === state.problem.value);
  const problem = entry?.file ?? entry?.id ?? `${fileName(scene.value?.title ?? "")}.yaml`;
  const params = method === AUTOMATIC ? [] : (activeRun.value?.plan?.params ?? []);
  const words = [
    ...["viz", "solve", problem.startsWith("-") ? `./${problem}` : problem],
    ...(method === AUTOMATIC ? [] : ["--method", method]),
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
