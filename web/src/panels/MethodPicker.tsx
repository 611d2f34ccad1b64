import { useState } from "preact/hooks";
import { methodLook } from "../figure/theme";
import { catalog } from "../net/catalog";
import type { Method } from "../net/protocol";
import { activeSpec, chooseMethod, pinRun } from "../state/actions";
import { byFamily, refusalOf } from "../state/methods";
import { MAX_RUNS, state } from "../state/state";
import { Dialog, Swatch } from "../ui/controls";
import { matches, Search } from "../ui/Search";
import { closeSheet } from "./sheet";

function take(action: (id: string) => void, { id }: Method): void {
  action(id);
  closeSheet();
}

function Entry({ method }: { method: Method }) {
  const refusal = refusalOf(method);
  return (
    <li>
      <button
        type="button"
        class="link"
        data-method={method.id}
        aria-current={activeSpec.value.method === method.id}
        aria-disabled={refusal !== undefined}
        onClick={() => refusal || take(chooseMethod, method)}
      >
        <strong>
          <Swatch look={methodLook(method.id)} /> {method.name}
          {!matches(method.short, method.name) && ` (${method.short})`}
        </strong>
        <span>{method.summary}</span>
        {refusal && <em>Not for this problem: {refusal}.</em>}
      </button>
      {!refusal && state.runs.value.length < MAX_RUNS && (
        <button type="button" aria-label={`Race ${method.short}`} onClick={() => take(pinRun, method)}>
          Race
        </button>
      )}
    </li>
  );
}

export function MethodPicker() {
  const [query, setQuery] = useState("");
  const found = catalog.methods.filter((m) => matches(query, m.id, m.short, m.name, m.family, m.source, m.summary));
  const usable = found.filter((method) => !refusalOf(method));
  const best = usable.find((m) => matches(query, m.id, m.short, m.name)) ?? usable[0];
  const search = <Search label="Search the methods" onInput={setQuery} onEnter={() => best && take(chooseMethod, best)} />;
  return (
    <Dialog title="Methods" onClose={closeSheet} actions={search} tall>
      {byFamily(found).map(([family, members]) => (
        <section key={family} aria-label={family}>
          <h2>{family}</h2>
          <ul class="picker">
            {members.map((method) => (
              <Entry key={method.id} method={method} />
            ))}
          </ul>
        </section>
      ))}
      {found.length === 0 && <p class="muted">No method matches that.</p>}
    </Dialog>
  );
}
