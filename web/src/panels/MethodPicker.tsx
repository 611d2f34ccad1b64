import { useState } from "preact/hooks";
import { resumeMethod } from "../editor/methodDraft";
import { NewMethod } from "../editor/NewMethod";
import { dateOf, methodShelf } from "../editor/shelf";
import { methodLook } from "../figure/theme";
import { allMethods } from "../net/catalog";
import type { Method } from "../net/protocol";
import { activeSpec, chooseMethod, pinRun } from "../state/actions";
import { byFamily, refusalOf } from "../state/methods";
import { MAX_RUNS, state } from "../state/state";
import { Dialog, Swatch } from "../ui/controls";
import { IconButton } from "../ui/Icon";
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

function Drafts() {
  if (methodShelf.drafts.value.length === 0) return null;
  return (
    <section aria-label="Your drafts">
      <h2>Your drafts</h2>
      <ul class="picker">
        {methodShelf.drafts.value.map((draft) => (
          <li key={draft.id}>
            <button type="button" class="link" onClick={() => resumeMethod(draft)}>
              <strong>{draft.title}</strong>
              <span>{dateOf(draft)}</span>
            </button>
            <IconButton
              icon="close"
              label={`Delete the draft ${draft.title}`}
              onClick={() => confirm(`Delete the draft “${draft.title}”?`) && methodShelf.remove(draft.id)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}

export function MethodPicker() {
  const [query, setQuery] = useState("");
  const found = allMethods.value.filter((m) => matches(query, m.id, m.short, m.name, m.family, m.source, m.summary));
  const usable = found.filter((method) => !refusalOf(method));
  const best = usable.find((m) => matches(query, m.id, m.short, m.name)) ?? usable[0];
  const search = <Search label="Search the methods" onInput={setQuery} onEnter={() => best && take(chooseMethod, best)} />;
  return (
    <Dialog title="Methods" onClose={closeSheet} actions={[search, <NewMethod key="new" />]} tall>
      {query === "" && <Drafts />}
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
