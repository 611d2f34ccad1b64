import { Figure } from "../figure/Figure";
import { catalog } from "../net/catalog";
import { thumbnail } from "../scene/thumbnail";
import { openProblem } from "../state/actions";
import { state, update } from "../state/state";
import { Dialog } from "../ui/controls";

export function Gallery() {
  return (
    <Dialog title="Problems" onClose={() => update({ page: "" })}>
      <ul class="cards">
        {catalog.problems.map((entry) => (
          <li key={entry.id}>
            <button
              type="button"
              class="card"
              aria-current={entry.id === state.problem.value}
              onClick={() => openProblem(entry.id)}
            >
              <Figure name={`card ${entry.id}`} label="A run on this problem" draw={thumbnail(entry)} />
              <strong>{entry.title}</strong>
              <span>{entry.description}</span>
            </button>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}
