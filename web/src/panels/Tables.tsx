import { useEffect, useState } from "preact/hooks";
import { ask } from "../net/job";
import type { Replies, Table, TableRun } from "../net/protocol";
import { openProblem } from "../state/actions";
import { update } from "../state/state";
import { Dialog } from "../ui/controls";

function open({ problem, method, params, printed }: TableRun): void {
  openProblem("", { source: problem, runs: [{ method, params, printed }], paperStop: true });
}

function Counts({ table }: { table: Table }) {
  return (
    <section class="paper-table">
      <h3>{table.title}</h3>
      <p class="muted">{table.settings}</p>
      <table>
        <thead>
          <tr>
            <td />
            {table.columns.map((column) => (
              <th key={column} scope="col">
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {table.rows.map(({ label, runs, published }) => (
            <tr key={label}>
              <th scope="row">{label}</th>
              {runs.map((run, i) => (
                <td key={table.columns[i]}>
                  <button type="button" title="Open this run" onClick={() => open(run)}>
                    {run.status === "converged" ? run.steps : run.status}
                  </button>
                  <span class="published">{published ? `published ${published[i]}` : ""}</span>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function Tables() {
  const [result, setResult] = useState<Replies["tables"]>({ tables: [], note: "Computing…" });
  useEffect(() => {
    ask("tables", {}, "tables").then(setResult, (error: Error) => setResult({ tables: [], note: error.message }));
  }, []);
  return (
    <Dialog title="The papers' tables" onClose={() => update({ page: "" })}>
      <p>{result.note} Click one of ours to open its run.</p>
      {result.tables.map((table) => (
        <Counts key={table.title} table={table} />
      ))}
    </Dialog>
  );
}
