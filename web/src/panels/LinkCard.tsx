// What can be done to the link that was clicked on the map.
import { short } from "../figure/format";
import { loadStep } from "../scene/network";
import { flowsBefore, ownLimit, pickedLink, pickLink, setLimit, typeLimit } from "../state/limits";
import { scene } from "../state/problem";
import { activeRun } from "../state/runs";
import { update } from "../state/state";
import { IconButton } from "../ui/Icon";
import { linkRows } from "./LinksPanel";

const showEnd = () => update({ cursor: Infinity, playing: false });

export function LinkCard() {
  const row = linkRows.value[pickedLink.value ?? -1];
  if (!row || scene.value?.network?.picture) return null;
  const { a, name, link } = row;
  const [flow, toll] = [loadStep.value?.flows?.[a] ?? 0, loadStep.value?.tolls?.[a] ?? 0];
  const [own, before] = [ownLimit(a), flowsBefore.value?.[a]];
  const limit = (value?: number) => () => {
    setLimit(a, value);
    showEnd();
  };
  const half = Number(((activeRun.value?.steps.at(-1)?.flows?.[a] ?? 0) / 2).toPrecision(2));
  const typed = String(own ?? link.limit ?? "");
  return (
    <section class="link-card" aria-label={`Link ${a + 1}`} onKeyDown={({ key }) => key === "Escape" && pickLink()}>
      <p>
        <b title={`Link ${a + 1}`}>{name}</b> flow {short(flow)}
        {before !== undefined && short(before) !== short(flow) && `, was ${short(before)}`}
        {link.limit !== null && toll > 1e-4 && `, toll ${short(toll)}`}
      </p>
      <IconButton icon="close" label="Put the link away" onClick={() => pickLink()} />
      <div class="row">
        <button type="button" disabled={own === 0} onClick={limit(0)}>
          Close road
        </button>
        <button type="button" disabled={half === 0} title="Limit it to half its flow" onClick={limit(half)}>
          Halve
        </button>
        <input
          key={`${a} ${typed}`}
          class="number"
          type="text"
          inputMode="decimal"
          aria-label="Limit on this link"
          placeholder="limit"
          defaultValue={typed}
          onChange={({ currentTarget }) => {
            typeLimit(a, currentTarget.value.trim());
            showEnd();
          }}
        />
        <button type="button" disabled={own === undefined} onClick={limit()}>
          Restore
        </button>
      </div>
    </section>
  );
}
