import { computed, signal } from "@preact/signals";
import { count, short } from "../figure/format";
import { loadStep } from "../scene/network";
import { delayShare } from "../scene/roads";
import { ownLimit, typeLimit } from "../state/limits";
import { scene } from "../state/problem";
import { activeRun } from "../state/runs";

const PAGE = 50;
const shown = signal(PAGE);
const search = signal("");

export const linkRows = computed(() => {
  const { links = [], nodes = [] } = scene.value?.network ?? {};
  return links.map((link, a) => ({ a, link, name: `${nodes[link.from].name} → ${nodes[link.to].name}` }));
});

/** Named links come first. A long list goes by the flows at the run's end, so that rows keep their places while it plays. */
const ordered = computed(() => {
  const flows = activeRun.value?.done ? activeRun.value.steps.at(-1)?.flows : undefined;
  const rows = linkRows.value.filter(({ name, link }) => `${name} ${link.label ?? ""}`.includes(search.value.trim()));
  const byFlow = linkRows.value.length > PAGE ? rows.toSorted((p, q) => (flows?.[q.a] ?? 0) - (flows?.[p.a] ?? 0)) : rows;
  return byFlow.toSorted((p, q) => Number(!p.link.label) - Number(!q.link.label));
});

function Limit({ a, name, limit }: { a: number; name: string; limit: number | null }) {
  const value = String(ownLimit(a) ?? limit ?? "");
  return (
    <input
      key={value}
      class="number"
      type="text"
      aria-label={`Limit on ${name}`}
      defaultValue={value}
      onChange={({ currentTarget }) => typeLimit(a, currentTarget.value.trim())}
    />
  );
}

export function LinksPanel() {
  const [network, load] = [scene.value?.network, loadStep.value];
  if (!network) return <p class="muted">This problem is not a road network.</p>;
  const rounded = (value = 0) => short(Math.abs(value) < 1e-3 ? 0 : value);
  const filter = (event: Event) => {
    if (event.currentTarget instanceof HTMLInputElement) search.value = event.currentTarget.value;
  };
  const more = () => {
    shown.value *= 2;
  };
  return (
    <section class="scrolls" aria-label="Links" {...{ tabIndex: 0 }}>
      {network.links.length > PAGE && (
        <input
          type="text"
          aria-label="Find links by node"
          placeholder={`Find among ${count(network.links.length)} links, busiest first`}
          value={search.value}
          onInput={filter}
        />
      )}
      <table class="links">
        <thead>
          <tr>
            {["Link", "Flow", "Time", "Delay", "Toll", ...(network.picture ? [] : ["Limit"])].map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {ordered.value.slice(0, shown.value).map(({ a, link, name }) => (
            <tr key={a}>
              <th scope="row" title={`Link ${a + 1}`}>
                {name} <span class="muted">{link.label}</span>
              </th>
              <td>{rounded(load?.flows?.[a])}</td>
              <td>{load?.times?.[a] === null ? "∞" : rounded(load?.times?.[a])}</td>
              <td>{Math.round(100 * delayShare(load?.times?.[a] ?? 0, link.freeTime))}%</td>
              <td>{load?.tolls?.[a] ? rounded(load.tolls[a]) : ""}</td>
              {!network.picture && (
                <td>
                  <Limit a={a} name={name} limit={link.limit} />
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {ordered.value.length > shown.value && (
        <button type="button" onClick={more}>
          Show more
        </button>
      )}
    </section>
  );
}
