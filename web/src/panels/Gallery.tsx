import { newProblem, resumeDraft } from "../editor/draft";
import { pickFiles } from "../editor/files";
import { dateOf, deleteDraft, drafts } from "../editor/shelf";
import { Figure } from "../figure/Figure";
import { catalog } from "../net/catalog";
import { thumbnail } from "../scene/thumbnail";
import { openProblem } from "../state/actions";
import { state, update } from "../state/state";
import { Dialog } from "../ui/controls";
import { IconButton } from "../ui/Icon";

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
      <h2>The gallery</h2>
    </section>
  );
}

export function Gallery() {
  return (
    <Dialog title="Problems" onClose={() => update({ page: "" })} actions={<Actions />}>
      <Drafts />
      <ul class="cards">
        {catalog.problems.map((entry) => (
          <li key={entry.id}>
            <button
              type="button"
              class="card"
              aria-current={entry.id === state.problem.value}
              onClick={() => openProblem(entry.id)}
            >
              <Figure name={`card ${entry.id}`} label="A run on this problem" draw={thumbnail(entry.id)} />
              <strong>{entry.title}</strong>
              <span>{entry.description}</span>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
