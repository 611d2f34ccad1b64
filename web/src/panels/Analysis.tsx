// The right of the screen: the residual chart, and the panels under it.
import { drawResiduals } from "../charts/residual";
import { Figure } from "../figure/Figure";
import { scene } from "../state/problem";
import { state, TABS, update } from "../state/state";
import { Check, Select } from "../ui/controls";
import { lazy } from "../ui/lazy";
import { GuaranteePanel } from "./GuaranteePanel";
import { LinksPanel } from "./LinksPanel";
import { RacePanel } from "./RacePanel";
import { StepPanel } from "./StepPanel";

export const MapPanel = lazy(() => import("../later").then((module) => module.MapPanel));

export const PANELS = {
  step: { title: "Step", Panel: StepPanel },
  guarantee: { title: "Guarantee", Panel: GuaranteePanel },
  race: { title: "Race", Panel: RacePanel },
  map: { title: "Map", Panel: MapPanel },
  links: { title: "Links", Panel: LinksPanel },
};

export function ResidualChart({ plain = false }) {
  return (
    <section class="residuals" aria-label="Residual">
      <div class="row" hidden={plain}>
        <h2>Residual against</h2>
        <Select
          label="The chart's axis"
          value={state.measure.value}
          options={[
            ["steps", "steps"],
            ["evaluations", "evaluations"],
            ["seconds", "time"],
          ]}
          onChange={(measure) => update({ measure })}
        />
        <span class="spacer" />
        <Check label="its two parts" flag={state.parts} />
      </div>
      <Figure name="chart" label="The residual of each run, on a logarithmic scale" draw={drawResiduals} />
    </section>
  );
}

export function Tabs() {
  const { title, Panel } = PANELS[state.tab.value];
  const runs = state.runs.value.length;
  return (
    <>
      <div class="tabs" role="tablist">
        {TABS.filter((tab) => tab !== "links" || scene.value?.network).map((tab) => (
          <button key={tab} type="button" role="tab" aria-selected={tab === state.tab.value} onClick={() => update({ tab })}>
            {PANELS[tab].title}
            {tab === "race" && runs > 1 ? ` (${runs})` : ""}
          </button>
        ))}
      </div>
      <div class="panel" role="tabpanel" aria-label={title}>
        <Panel />
      </div>
    </>
  );
}
