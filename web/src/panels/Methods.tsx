import { methodLook } from "../figure/theme";
import { AUTOMATIC, catalog } from "../net/catalog";
import type { Method } from "../net/protocol";
import { activeSpec, chooseMethod, pinRun } from "../state/actions";
import { scene } from "../state/problem";
import { notice } from "../state/state";
import { Swatch } from "../ui/controls";

function Chip({ method }: { method: Method }) {
  const refusal = scene.value?.refusals[method.id];
  const reason = refusal && `${method.short} does not apply here: ${refusal}.`;
  const choose = (event: MouseEvent) => {
    if (reason) notice.value = reason;
    else (event.shiftKey ? pinRun : chooseMethod)(method.id);
  };
  return (
    <button
      type="button"
      class="chip"
      data-method={method.id}
      aria-pressed={activeSpec.value.method === method.id}
      aria-disabled={reason !== undefined}
      title={reason ?? `${method.name}. ${method.summary}`}
      onClick={choose}
    >
      <Swatch look={methodLook(method.id)} />
      {method.short}
    </button>
  );
}

export function Methods() {
  // A method for roads is no choice at all elsewhere, so it is left out and not dimmed.
  const onRoads = scene.value?.network?.picture === false;
  const listed = catalog.methods.filter(({ id, roads }) => !roads || onRoads || id === activeSpec.value.method);
  const families = [...new Set(listed.map(({ family }) => family))];
  return (
    <section class="methods" aria-label="Method">
      {families.map((family, i) => (
        <div key={family}>
          <h2>{family}</h2>
          <div class="chips">
            {listed
              .filter((method) => method.family === family)
              .map((method) => (
                <Chip key={method.id} method={method} />
              ))}
            {i === 0 && (
              <button
                type="button"
                class="chip"
                aria-pressed={activeSpec.value.method === AUTOMATIC}
                title="Let Fejér choose the method, its parameters and a scaling"
                onClick={() => chooseMethod(AUTOMATIC)}
              >
                Automatic
              </button>
            )}
          </div>
        </div>
      ))}
    </section>
  );
}
