// The map of a road network, with its legend and its gestures.
import { computed, type ReadonlySignal } from "@preact/signals";
import type { Drawing } from "../figure/Figure";
import { short } from "../figure/format";
import { type LegendEntry, legend } from "../figure/legend";
import { inset, Plot } from "../figure/plot";
import { type Size, text } from "../figure/shapes";
import { type Palette, palette } from "../figure/theme";
import { along, distance, mix, scale, subtract } from "../figure/vector";
import type { Network, Vec } from "../net/protocol";
import { flowsBefore, hasLimits, pickedLink, pickLink } from "../state/limits";
import { position } from "../state/playback";
import { scene } from "../state/problem";
import { activeRun } from "../state/runs";
import { dragging, state, update } from "../state/state";
import { indexAt } from "../state/steps";
import { CLOSED, congestionColor, largest, linkAt, networkFrame, placeRoads, roadShapes, widest } from "./roads";

/** The iterate whose traffic is shown: the one at the cursor, or during a drag the last. */
export const loadStep = computed(() => {
  const steps = activeRun.value?.steps ?? [];
  const step = steps[indexAt(steps, dragging.value ? Infinity : position.value)];
  return step?.flows?.length === scene.value?.network?.links.length ? step : undefined;
});

/** Flows to compare with. Only an equilibrium is compared, since an early iterate differs everywhere. */
const compared = computed(() => {
  const run = activeRun.value;
  const settled = run?.done?.status === "converged" && loadStep.value !== undefined && loadStep.value === run.steps.at(-1);
  const current = JSON.stringify(run?.sliders) === JSON.stringify(state.sliders.value);
  return settled && current && hasLimits.value && !state.hideChange.value ? flowsBefore.value : undefined;
});

/** Widths are relative to the run's end, so that the roads are seen to fill. What a solver leaves over is no change. */
const full = computed(() => {
  const flows = activeRun.value?.steps.at(-1)?.flows ?? [];
  return (compared.value ? Math.max(largest(subtract(flows, compared.value)), 0.02 * largest(flows)) : largest(flows)) || 1;
});

function legendEntries(network: Network, colors: Palette): LegendEntry[] {
  const line = (label: string, stroke: string) => ({ label, line: { stroke, width: 4 } });
  const half = {
    label: ` ${compared.value ? "by" : "flow"} ${short(full.value / 2, 2)}`,
    line: { stroke: colors.muted, width: 1 + widest(network) / 2 },
  };
  const delays = [0, 0.3, 0.75].map((share, i) => line(["free", "30% delay", "75%"][i], congestionColor(share, colors)));
  const limit = { label: "limit", marker: { shape: "square" as const, radius: 3.5, stroke: colors.ink, width: 1.5 } };
  return [
    ...(compared.value ? [line("flow rose", colors.rose), line("fell", colors.fell), half] : [half, ...delays]),
    ...(network.links.some((link) => link.limit) ? [limit] : []),
    ...(network.links.some((link) => link.limit === 0) ? [{ label: "closed", marker: { ...CLOSED, stroke: colors.ink } }] : []),
  ];
}

/** A press that moves less than this many pixels is a click. */
const CLICK_REACH = 5;

const home = computed(() => scene.value?.network && networkFrame(scene.value.network));
const view = computed(() => (state.networkCamera.value?.center.length === 2 ? state.networkCamera.value : home.value));

export function zoomNetwork(factor: number, about?: Vec, shift: Vec = [0, 0]): void {
  const [now, whole] = [view.peek(), home.peek()];
  if (!now || !whole || Math.abs(Math.log10((now.half[0] * factor) / whole.half[0])) > 3) return;
  update({
    networkCamera: {
      ...now,
      half: scale(now.half, factor),
      center: along(mix(about ?? now.center, now.center, factor), -1, shift),
    },
  });
}

export function drawNetwork(size: ReadonlySignal<Size>): Drawing {
  const key = computed(() => {
    const [colors, network] = [palette.value, scene.value?.network];
    return legend(network ? legendEntries(network, colors) : [], 12, size.value.width - 6, colors);
  });
  const style = computed(() => ({ labelled: true, full: full.value, before: compared.value, picked: pickedLink.value }));
  const plot = computed(
    () => view.value && Plot.equal(inset(size.value, 14, key.value.height, 14, 26), view.value.center, view.value.half),
  );
  const toWorld = (pixels: Vec) => subtract(plot.peek()?.unproject(pixels) ?? [0, 0], plot.peek()?.unproject([0, 0]) ?? [0, 0]);
  const pickable = computed(() => {
    const network = scene.value?.network;
    return network && !network.picture && plot.value
      ? placeRoads(network, loadStep.value, plot.value, palette.value, style.value)
      : [];
  });
  const press = (start: Vec) => {
    let panned = false;
    return {
      move(point: Vec, by: Vec) {
        const shift = panned ? by : subtract(point, start);
        panned ||= distance(point, start) >= CLICK_REACH;
        if (panned) zoomNetwork(1, undefined, toWorld(shift));
      },
      end: () => panned || pickLink(linkAt(pickable.peek(), start)),
    };
  };
  return {
    still: computed(() => [key.value.shapes]),
    moving: computed(() => {
      const [network, load, colors] = [scene.value?.network, loadStep.value, palette.value];
      if (!network || !plot.value) return [];
      const totals = load ? `cheapest trip ${short(load.tripCost, 4)} · relative gap ${short(load.gap, 2)}` : "";
      return [
        ...roadShapes(network, load, plot.value, colors, style.value),
        text(size.value.width / 2, size.value.height - 12, totals, {
          color: colors.ink,
          align: "middle",
          size: 13,
          halo: colors.paper,
        }),
      ];
    }),
    gestures: {
      hover: (point) => (point && linkAt(pickable.peek(), point) !== undefined ? "pointer" : "grab"),
      press,
      zoom: (point, factor, by) => zoomNetwork(factor, plot.peek()?.unproject(point), toWorld(by)),
    },
  };
}
