import { computed } from "@preact/signals";
import { AUTOMATIC, catalog } from "../net/catalog";
import type { Method } from "../net/protocol";
import { activeSpec, chooseMethod, pinRun } from "../state/actions";
import { isPapers, refusalOf, suited } from "../state/methods";
import { lookOf } from "../state/racers";
import { notice } from "../state/state";
import { Swatch } from "../ui/controls";
import { openSheet } from "./sheet";

const activeId = computed(() => activeSpec.value.method);

function Chip({ method }: { method: Method }) {
  const refusal = refusalOf(method);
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
      aria-pressed={activeId.value === method.id}
      aria-disabled={reason !== undefined}
      title={reason ?? `${method.name}. ${method.summary}`}
      onClick={choose}
    >
      <Swatch look={lookOf(method.id)} />
      {method.short}
    </button>
  );
}

const chips = (methods: Method[]) => methods.map((method) => <Chip key={method.id} method={method} />);

export function Methods() {
  return (
    <section class="methods" aria-label="Method">
      <div>
        <h2>{catalog.methods[0].family}</h2>
        <div class="chips">
          {chips(catalog.methods.filter(isPapers))}
          <button
            type="button"
            class="chip"
            aria-pressed={activeId.value === AUTOMATIC}
            title="Let Fejér choose the method, its parameters and a scaling"
            onClick={() => chooseMethod(AUTOMATIC)}
          >
            Automatic
          </button>
        </div>
      </div>
      <div>
        <h2>Others for this problem</h2>
        <div class="chips">
          {chips(suited.value)}
          <button type="button" class="chip" aria-haspopup="dialog" onClick={() => openSheet("methods")}>
            All methods…
          </button>
        </div>
      </div>
    </section>
  );
}
