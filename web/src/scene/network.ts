// A road network: width for flow, colour for congestion.
import { computed, type ReadonlySignal } from "@preact/signals";
import { boxAround, boxCenter, clipSegment } from "../figure/clip";
import type { Drawing } from "../figure/Figure";
import { short } from "../figure/format";
import { legend } from "../figure/legend";
import { textWidth } from "../figure/lettering";
import { type Mark, projectMarks } from "../figure/marks";
import { inset, Plot } from "../figure/plot";
import { arrowhead, markers, path, type Shape, type Size, text } from "../figure/shapes";
import { blend, type Palette, palette } from "../figure/theme";
import { add, along, distance, dot, mix, scale, subtract, unit } from "../figure/vector";
import type { Network, Step, Vec } from "../net/protocol";
import { position } from "../state/playback";
import { scene } from "../state/problem";
import { activeRun, indexAt } from "../state/runs";
import { type Camera, dragging, state, update } from "../state/state";

export type Load = Pick<Step, "flows" | "times" | "tolls" | "gap" | "tripCost">;

/** The iterate whose traffic is shown: the one at the cursor, or during a drag the last. */
export const loadStep = computed(() => {
  const steps = activeRun.value?.steps ?? [];
  const step = steps[indexAt(steps, dragging.value ? Infinity : position.value)];
  return step?.flows?.length === scene.value?.network?.links.length ? step : undefined;
});

const at = ({ nodes }: Network, node: number): Vec => [nodes[node].x, nodes[node].y];
const linkedNodes = ({ links }: Network) => [...new Set(links.flatMap(({ from, to }) => [from, to]))];

export function networkFrame(network: Network): Camera {
  const box = boxAround(linkedNodes(network).map((node) => at(network, node)));
  const half = scale(subtract(box.hi, box.lo), 0.5);
  const margin = (network.links.length > 100 ? 0.04 : 0.15) * Math.max(...half) || 1;
  return { center: boxCenter(box), half: half.map((h) => h + margin), azimuth: 0, elevation: 0 };
}

/** The share of a link's time that is delay. Unlike flow over capacity, it is defined for any time function. */
export const delayShare = (time: number, freeTime: number) => (time > 0 ? Math.max(0, 1 - freeTime / time) : 0);

function congestionColor(share: number, colors: Palette): string {
  return share < 0.3
    ? blend(colors.free, colors.slow, share / 0.3)
    : blend(colors.slow, colors.jammed, Math.min(1, (share - 0.3) / 0.45));
}

const widest = ({ links }: Network) => (links.length > 200 ? 7 : links.length > 12 ? 11 : 16);

/** Stacks a link's facts beside its middle, on the side away from the middle of the map. */
function linkNote(facts: string[], middle: Vec, ahead: Vec, width: number, { rect }: Plot, colors: Palette): Shape[] {
  const across = [-ahead[1], ahead[0]];
  const outward =
    dot(across, subtract(middle, [rect.x + rect.width / 2 - 2, rect.y + rect.height / 2 + 2])) < 0 ? scale(across, -1) : across;
  const half = [Math.max(0, ...facts.map((fact) => textWidth(fact))) / 2, 7 * facts.length];
  const [x, y] = along(middle, width / 2 + 5 + dot(outward.map(Math.abs), half), outward);
  return facts.map((fact, i) =>
    text(x, y - half[1] + 7 + 14 * i, fact, { color: colors.ink, align: "middle", halo: colors.paper }),
  );
}

export function roadShapes(
  network: Network,
  load: Load | undefined,
  plot: Plot,
  colors: Palette,
  labelled: boolean,
  busiest?: number,
): Shape[] {
  const { links } = network;
  const [flows, times] = [load?.flows ?? [], load?.times ?? []];
  const full = busiest ?? flows.reduce((a, b) => Math.max(a, b), 0);
  const twoWay = new Set(links.map(({ from, to }) => `${to} ${from}`));
  const [roads, notes]: Shape[][] = [[], []];
  const roomy = labelled && links.length <= 100;
  links.forEach((link, a) => {
    const ends = clipSegment(plot.box, at(network, link.from), at(network, link.to))?.map(plot.project);
    if (!ends || distance(ends[0], ends[1]) === 0) return;
    const [flow, toll] = [flows[a] ?? 0, load?.tolls?.[a] ?? 0];
    const used = flow > 1e-4 * full;
    const width = used ? 1 + (labelled ? 1 : 0.5) * widest(network) * Math.min(1.5, flow / full) : 1;
    const ahead = unit(subtract(ends[1], ends[0]));
    // Traffic keeps to the right, so the two directions of a road lie side by side.
    const side = scale([-ahead[1], ahead[0]], twoWay.has(`${link.from} ${link.to}`) ? width / 2 + 0.7 : 0);
    const [from, to] = ends.map((end) => add(end, side));
    const stroke = used ? congestionColor(delayShare(times[a], link.freeTime), colors) : colors.rule;
    roads.push(path([...from, ...to], { stroke, width }));
    const tip = mix(from, to, 0.68);
    if (roomy && used)
      roads.push(
        path(arrowhead(from[0], from[1], tip[0], tip[1], 4 + width / 2), {
          stroke: width > 4 ? colors.paper : stroke,
          width: 1.4,
        }),
      );
    const few = links.length <= 12;
    const facts = [
      link.label,
      (few || link.label) && `flow ${short(used ? flow : 0)}`,
      few && `time ${short(times[a] ?? link.freeTime)}`,
      toll > 1e-4 && `toll ${short(toll)}`,
    ];
    const middle = mix(from, to, 0.5);
    if (link.limit !== null) notes.push(markers(middle, "square", 4, { fill: colors.paper, stroke: colors.ink, width: 1.6 }));
    if (labelled)
      notes.push(
        ...linkNote(
          facts.filter((fact) => typeof fact === "string"),
          middle,
          ahead,
          width,
          plot,
          colors,
        ),
      );
  });
  const nodes = links.length <= 100 ? linkedNodes(network) : [];
  const named = labelled && nodes.every((node) => network.nodes[node].name.length <= 3);
  const dots: Mark = {
    kind: "dots",
    points: nodes.map((node) => at(network, node)),
    marker: "circle",
    radius: named ? 11 : labelled ? 7 : 3,
    fill: colors.paper,
    stroke: colors.ink,
  };
  const names = (labelled ? nodes : []).flatMap((node) => {
    const [x, y] = plot.project(at(network, node));
    const lift = named ? 0 : y > plot.rect.y + plot.rect.height / 2 + 1 ? 20 : -20;
    return y < plot.rect.y
      ? []
      : text(x, y + lift, network.nodes[node].name, {
          color: colors.ink,
          align: "middle",
          size: named ? 10.5 : 12.5,
          bold: !named,
          halo: colors.paper,
        });
  });
  return [...roads, ...projectMarks([dots], plot, colors.paper), ...names, ...notes];
}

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
  // Widths are relative to the run's end, so that the roads are seen to fill.
  const busiest = computed(() => activeRun.value?.steps.at(-1)?.flows?.reduce((a, b) => Math.max(a, b), 0) || 1);
  const key = computed(() => {
    const [colors, network] = [palette.value, scene.value?.network];
    const delays = [0, 0.3, 0.75].map((share, i) => ({
      label: ["free", "30% delay", "75%"][i],
      line: { stroke: congestionColor(share, colors), width: 4 },
    }));
    const width = {
      label: ` flow ${short(busiest.value / 2, 2)}`,
      line: { stroke: colors.muted, width: 1 + (network ? widest(network) : 0) / 2 },
    };
    const limit = { label: "limit", marker: { shape: "square" as const, radius: 3.5, stroke: colors.ink, width: 1.5 } };
    return legend(
      [width, ...delays, ...(network?.links.some((link) => link.limit !== null) ? [limit] : [])],
      12,
      size.value.width - 6,
      colors,
    );
  });
  const plot = computed(
    () => view.value && Plot.equal(inset(size.value, 14, key.value.height, 14, 26), view.value.center, view.value.half),
  );
  const toWorld = (pixels: Vec) => subtract(plot.peek()?.unproject(pixels) ?? [0, 0], plot.peek()?.unproject([0, 0]) ?? [0, 0]);
  return {
    still: computed(() => [key.value.shapes]),
    moving: computed(() => {
      const [network, load, colors] = [scene.value?.network, loadStep.value, palette.value];
      if (!network || !plot.value) return [];
      const totals = load ? `cheapest trip ${short(load.tripCost, 4)} · relative gap ${short(load.gap, 2)}` : "";
      return [
        ...roadShapes(network, load, plot.value, colors, true, busiest.value),
        text(size.value.width / 2, size.value.height - 12, totals, {
          color: colors.ink,
          align: "middle",
          size: 13,
          halo: colors.paper,
        }),
      ];
    }),
    gestures: {
      hover: () => "grab",
      press: () => ({ move: (_, by) => zoomNetwork(1, undefined, toWorld(by)) }),
      zoom: (point, factor, by) => zoomNetwork(factor, plot.peek()?.unproject(point), toWorld(by)),
    },
  };
}
