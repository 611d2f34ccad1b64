import { drawMap } from "../charts/heat";
import { Figure } from "../figure/Figure";
import { counted, short } from "../figure/format";
import { AUTOMATIC } from "../net/catalog";
import { activeSpec } from "../state/actions";
import { findBest, heat, hovered, mapError, mapped, stopTuning, tuning, variables } from "../state/map";
import { state, update } from "../state/state";
import { Select } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { NumberField } from "../ui/NumberField";
import { wholeSteps } from "./Parameters";

function Readout() {
  const map = heat.value;
  if (mapError.value) return <p class="error">{mapError.value}</p>;
  if (!map) return <p class="readout" />;
  const total = map.x.length * map.y.length;
  if (map.computed < total && !hovered.value)
    return <progress class="readout" aria-label="Cells computed" max={total} value={map.computed} />;
  const [i, j] = hovered.value ?? map.best ?? [];
  const cell = i !== undefined && j !== undefined && map.cells[j * map.x.length + i];
  if (!cell) return <p class="readout">No cell converged within the budget.</p>;
  const where = mapped.value.map(({ symbol }, axis) => `${symbol} = ${short(axis ? map.y[cell[1]] : map.x[cell[0]])}`).join(", ");
  return (
    <p class="readout" data-readout aria-live="polite">
      {hovered.value ? "" : "Best cell: "}
      {where}: {cell[4] === "converged" ? "" : `${cell[4]} after `}
      {counted(cell[3], "step")}
    </p>
  );
}

export function MapPanel() {
  if (activeSpec.value.method === AUTOMATIC) return <p class="muted">Choose a method to map its parameters.</p>;
  if (variables.value.length === 0) return <p class="muted">There is no run to map.</p>;
  const options = variables.value.map(
    ({ name, symbol }) => [name, name.startsWith("start.") ? `start ${symbol}` : symbol] as const,
  );
  const starts = variables.value.filter(({ name }) => name.startsWith("start.")).map(({ name }) => name);
  const [x = "", y = ""] = mapped.value.map(({ name }) => name);
  const chooseX = (name: string) =>
    update({
      mapAxes:
        starts.includes(name) && !starts.includes(y)
          ? [name, ...starts.filter((other) => other !== name)].slice(0, 2)
          : [name, name === y ? x : y].filter(Boolean),
    });
  return (
    <section class="map" aria-label="Parameter map">
      <div class="row">
        <Select label="Map across" value={x} options={options} onChange={chooseX} />
        <span class="muted">by</span>
        <Select
          label="Map upward"
          value={y}
          options={[...options.filter(([name]) => name !== x), ["", "nothing"]]}
          onChange={(name) => update({ mapAxes: [x, name].filter(Boolean) })}
        />
        <span class="spacer" />
        <button
          type="button"
          title="Tune all the parameters within the proved range"
          disabled={variables.value.every(({ name }) => name.includes("."))}
          onClick={tuning.value ? stopTuning : findBest}
        >
          {tuning.value ? "Stop the search" : "Find best"}
        </button>
        <IconButton
          icon="larger"
          label="Large map"
          pressed={state.largeMap.value}
          onClick={() => update({ largeMap: !state.largeMap.value })}
        />
      </div>
      <Figure name="map" label="Steps to converge. Arrow keys preview a cell, and Enter adopts it." draw={drawMap} interactive />
      <Readout />
      <div class="row small muted">
        Each cell gets
        <NumberField
          label="Steps for each cell"
          value={state.mapBudget.value}
          check={wholeSteps}
          onChange={(mapBudget) => update({ mapBudget })}
        />
        steps. Click to adopt.
      </div>
    </section>
  );
}
