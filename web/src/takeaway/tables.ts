// Iterates, races and links as CSV.
import { linkRows } from "../panels/LinksPanel";
import { paramsText, standings } from "../panels/RacePanel";
import { loadStep } from "../scene/network";
import { scene } from "../state/problem";
import { activeRun } from "../state/runs";
import { download } from "../ui/download";
import { title } from "./pictures";

type Cell = string | number | null | undefined;

/** Text that a spreadsheet would run as a formula gets an apostrophe in front. Numbers are left as numbers. */
function cell(value: Cell): string {
  if (typeof value !== "string") return String(value ?? "");
  const safe = /^\s*[=+\-@＝＋－＠]|^[\t\r]/.test(value) ? `'${value}` : value;
  return /[",;\t\n\r]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function save(name: string, rows: Cell[][]): void {
  const csv = rows.map((row) => `${row.map(cell).join(",")}\r\n`).join("");
  // Excel reads UTF-8 only if it is marked.
  download(`${title()} ${name}`, "csv", new Blob([/\P{ASCII}/u.test(csv) ? "\ufeff" : "", csv], { type: "text/csv" }));
}

export function saveIterates(): void {
  const names = scene.peek()?.coordinates.map(({ name }) => name.replace("λ", "lambda")) ?? [];
  save("iterates", [
    ["k", ...names, "residual"],
    ...(activeRun.peek()?.steps ?? []).map(({ k, w, residual }) => [k, ...w, residual]),
  ]);
}

export function saveRace(): void {
  const rows = standings.peek().map(({ racer, rank }) => {
    const { status, iterations, evaluations, innerSteps, seconds, residual } = racer.run.done ?? {};
    return [
      title(),
      rank,
      racer.name,
      paramsText(racer).replaceAll("\u00a0", " "),
      status,
      iterations,
      evaluations,
      innerSteps,
      seconds,
      residual,
    ];
  });
  save("race", [
    ["problem", "rank", "run", "parameters", "status", "steps", "evaluations", "inner steps", "seconds", "residual"],
    ...rows,
  ]);
}

export function saveLinks(): void {
  const [load, nodes] = [loadStep.peek(), scene.peek()?.network?.nodes ?? []];
  const rows = linkRows
    .peek()
    .map(({ a, link }) => [
      a + 1,
      nodes[link.from].name,
      nodes[link.to].name,
      load?.flows?.[a],
      load?.times?.[a],
      load?.tolls?.[a] ?? 0,
    ]);
  save("links", [["link", "from", "to", "flow", "time", "toll"], ...rows]);
}
