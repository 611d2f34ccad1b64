import { useState } from "preact/hooks";
import { newProblem, resumeDraft } from "../editor/draft";
import { pickFiles } from "../editor/files";
import { dateOf, deleteDraft, drafts } from "../editor/shelf";
import { Figure } from "../figure/Figure";
import { catalog } from "../net/catalog";
import type { GalleryEntry } from "../net/protocol";
import { thumbnail } from "../scene/thumbnail";
import { openProblem } from "../state/actions";
import { state, update } from "../state/state";
import { Dialog } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { matches, Search } from "../ui/Search";

function Actions() {
  return (
    <>
      <button type="button" onClick={newProblem}>
        New problem
      </button>
      <button
        type="button"
        title="A problem file, a QPS or MPS file, or a network's TNTP files together. You can also drop them on the page."
        onClick={pickFiles}
      >
        Open a file…
      </button>
    </>
  );
}

function Drafts() {
  if (drafts.value.length === 0) return null;
  return (
    <section class="drafts" aria-label="Your drafts">
      <h2>Your drafts</h2>
      <ul class="cards">
        {drafts.value.map((draft) => (
          <li key={draft.id} class="draft">
            <button type="button" class="card" onClick={() => resumeDraft(draft)}>
              <Figure
                name={`draft ${draft.id}`}
                label="A run on this draft"
                draw={thumbnail(draft.problem || `${draft.valid}\n`)}
              />
              <strong>{draft.title}</strong>
              <span>{dateOf(draft)}</span>
            </button>
            <IconButton
              icon="close"
              label={`Delete the draft ${draft.title}`}
              onClick={() => confirm(`Delete the draft “${draft.title}”?`) && deleteDraft(draft.id)}
            />
          </li>
        ))}
      </ul>
    </section>
  );
}

function Card({ entry }: { entry: GalleryEntry }) {
  return (
    <li>
      <button type="button" class="card" aria-current={entry.id === state.problem.value} onClick={() => openProblem(entry.id)}>
        <Figure name={`card ${entry.id}`} label="A run on this problem" draw={thumbnail(entry.id)} />
        <strong>{entry.title}</strong>
        <span>{entry.description}</span>
      </button>
    </li>
  );
}

const groupOf = ({ group, file }: GalleryEntry) => (file ? "Your files" : group);

export function Gallery() {
  const [query, setQuery] = useState("");
  const found = catalog.problems.filter((entry) => matches(query, entry.id, entry.title, entry.description, groupOf(entry)));
  const groups = [...new Set([...found.filter(({ file }) => file), ...found].map(groupOf))];
  const search = <Search label="Search the problems" onInput={setQuery} onEnter={() => found[0] && openProblem(found[0].id)} />;
  return (
    <Dialog title="Problems" onClose={() => update({ page: "" })} actions={[search, <Actions key="actions" />]} tall>
      {query === "" && <Drafts />}
      {groups.map((group) => (
        <section key={group} class="shelf" aria-label={group}>
          <h2>{group}</h2>
          <ul class="cards">
            {found
              .filter((entry) => groupOf(entry) === group)
              .map((entry) => (
                <Card key={entry.id} entry={entry} />
              ))}
          </ul>
        </section>
      ))}
      {found.length === 0 && <p class="muted">No problem matches that.</p>}
    </Dialog>
  );
}
