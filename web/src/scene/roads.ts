// A road network as shapes: width for flow and colour for congestion, or both for what a limit has changed.
import { boxAround, boxCenter, clipSegment } from "../figure/clip";
import { short } from "../figure/format";
import { textWidth } from "../figure/lettering";
import { type Mark, projectMarks } from "../figure/marks";
import type { Plot } from "../figure/plot";
import { arrowhead, markers, type Points, path, type Shape, text } from "../figure/shapes";
import { blend, type Palette } from "../figure/theme";
import { along, distance, dot, mix, scale, subtract, unit } from "../figure/vector";
import type { Link, Network, Step, Vec } from "../net/protocol";
import type { Camera } from "../state/state";

export type Load = Pick<Step, "flows" | "times" | "tolls" | "gap" | "tripCost">;

export interface RoadStyle {
  labelled: boolean;
  /** The flow, or the change, that is drawn widest. */
  full?: number;
  /** Flows to compare with. */
  before?: Vec;
  picked?: number;
}

const at = ({ nodes }: Network, node: number): Vec => [nodes[node].x, nodes[node].y];
const linkedNodes = ({ links }: Network) => [...new Set(links.flatMap(({ from, to }) => [from, to]))];
const isSmall = ({ links }: Network) => links.length <= 100;
export const largest = (values: Vec) => values.reduce((a, b) => Math.max(a, Math.abs(b)), 0);

export function networkFrame(network: Network): Camera {
  const box = boxAround(linkedNodes(network).map((node) => at(network, node)));
  const half = scale(subtract(box.hi, box.lo), 0.5);
  const margin = (isSmall(network) ? 0.15 : 0.04) * Math.max(...half) || 1;
  return { center: boxCenter(box), half: half.map((h) => h + margin), azimuth: 0, elevation: 0 };
}

/** The share of a link's time that is delay. Unlike flow over capacity, it is defined for any time function. */
export const delayShare = (time: number, freeTime: number) => (time > 0 ? Math.max(0, 1 - freeTime / time) : 0);

export function congestionColor(share: number, colors: Palette): string {
  return share < 0.3
    ? blend(colors.free, colors.slow, share / 0.3)
    : blend(colors.slow, colors.jammed, Math.min(1, (share - 0.3) / 0.45));
}

export const widest = ({ links }: Network) => (links.length > 1000 ? 5 : links.length > 200 ? 7 : links.length > 12 ? 11 : 16);

/** A change below this share of the largest is not drawn. */
const UNCHANGED = 0.02;
const SHADES = 24;

const twoWays = new WeakMap<Network, boolean[]>();

function twoWay(network: Network): boolean[] {
  let known = twoWays.get(network);
  if (!known) {
    const reversed = new Set(network.links.map(({ from, to }) => `${to} ${from}`));
    known = network.links.map(({ from, to }) => reversed.has(`${from} ${to}`));
    twoWays.set(network, known);
  }
  return known;
}

/** A link as it lies on the screen. */
interface Road {
  a: number;
  link: Link;
  from: Vec;
  to: Vec;
  width: number;
  /** Empty if there is nothing on it to show. */
  color: string;
}

export function placeRoads(network: Network, load: Load | undefined, plot: Plot, colors: Palette, style: RoadStyle): Road[] {
  const { before, labelled } = style;
  const [flows, times] = [load?.flows ?? [], load?.times ?? []];
  const amounts = before ? subtract(flows, before) : flows;
  const full = style.full ?? largest(amounts);
  const shades = Array.from({ length: SHADES + 1 }, (_, i) => congestionColor(i / SHADES, colors));
  const [paired, { lo, hi }] = [twoWay(network), plot.box];
  const onScreen = network.nodes.map(({ x, y }) => x >= lo[0] && x <= hi[0] && y >= lo[1] && y <= hi[1] && plot.project([x, y]));
  return network.links.flatMap((link, a) => {
    const [start, end] = [onScreen[link.from], onScreen[link.to]];
    const ends =
      start && end ? [start, end] : clipSegment(plot.box, at(network, link.from), at(network, link.to))?.map(plot.project);
    if (!ends) return [];
    const [[x0, y0], [x1, y1]] = ends;
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (length === 0) return [];
    const share = Math.abs(amounts[a] ?? 0) / full;
    const used = share > (before ? UNCHANGED : 1e-4);
    const width = used ? 1 + Math.round(4 * (labelled ? 1 : 0.5) * widest(network) * Math.min(1.5, share)) / 4 : 1;
    const shade = () => shades[Math.round(SHADES * Math.min(1, delayShare(times[a], link.freeTime)))];
    const color = !used ? "" : !before ? shade() : amounts[a] > 0 ? colors.rose : colors.fell;
    // Traffic keeps to the right, so the two directions of a road lie side by side.
    const side = paired[a] ? (width / 2 + 0.7) / length : 0;
    const [dx, dy] = [(y0 - y1) * side, (x1 - x0) * side];
    return { a, link, from: [x0 + dx, y0 + dy], to: [x1 + dx, y1 + dy], width, color };
  });
}

/** Returns the link nearest a point, if any is within reach of a finger. */
export function linkAt(roads: Road[], point: Vec): number | undefined {
  let [nearest, least]: [number | undefined, number] = [undefined, Infinity];
  for (const { a, from, to, width, color } of roads) {
    const ahead = subtract(to, from);
    const share = Math.max(0, Math.min(1, dot(subtract(point, from), ahead) / dot(ahead, ahead)));
    const away = distance(point, mix(from, to, share)) + (color ? 0 : 1);
    if (away < least && away < 9 + width / 2) [nearest, least] = [a, away];
  }
  return nearest;
}

/** Roads that look alike are one path, since a city has too many to stroke one by one. The widest go on top. */
function strokes(roads: Road[], colors: Palette): Shape[] {
  const alike = new Map<string, { color: string; width: number; points: Points }>();
  for (const { from, to, width, color } of roads) {
    const group = alike.get(color + width) ?? { color, width, points: [] };
    alike.set(color + width, group);
    group.points.push(from[0], from[1], to[0], to[1], Number.NaN, Number.NaN);
  }
  return [...alike.values()]
    .sort((p, q) => Number(!q.color) - Number(!p.color) || p.width - q.width)
    .map(({ color, width, points }) => path(points, { stroke: color || colors.rule, width }));
}

function arrow({ from, to, width, color }: Road, colors: Palette): Shape {
  const tip = mix(from, to, 0.68);
  return path(arrowhead(from[0], from[1], tip[0], tip[1], 4 + width / 2), {
    stroke: width > 4 ? colors.paper : color,
    width: 1.4,
  });
}

/** Stacks a link's facts beside its middle, on the side away from the middle of the map. */
function note(facts: string[], { from, to, width }: Road, { rect }: Plot, colors: Palette): Shape[] {
  const [middle, ahead] = [mix(from, to, 0.5), unit(subtract(to, from))];
  const across = [-ahead[1], ahead[0]];
  const outward =
    dot(across, subtract(middle, [rect.x + rect.width / 2 - 2, rect.y + rect.height / 2 + 2])) < 0 ? scale(across, -1) : across;
  const half = [Math.max(0, ...facts.map((fact) => textWidth(fact))) / 2, 7 * facts.length];
  const [x, y] = along(middle, width / 2 + 7 + dot(outward.map(Math.abs), half), outward);
  return facts.map((fact, i) =>
    text(x, y - half[1] + 7 + 14 * i, fact, { color: colors.ink, align: "middle", halo: colors.paper }),
  );
}

function facts(network: Network, { a, link }: Road, load: Load | undefined, full: number): string[] {
  const few = network.links.length <= 12;
  const [flow, toll] = [load?.flows?.[a] ?? 0, load?.tolls?.[a] ?? 0];
  // Under a distance factor every link has a toll, and then only the prices of limits are worth their ink.
  const notable = few || link.label || link.limit !== null || !load?.tolls?.every((other) => other > 0);
  return [
    link.label,
    (few || link.label) && `flow ${short(flow > 1e-4 * full ? flow : 0)}`,
    few && `time ${short(load?.times?.[a] ?? link.freeTime)}`,
    toll > 1e-4 && notable && `toll ${short(toll)}`,
  ].filter((fact) => typeof fact === "string");
}

export const CLOSED = { shape: "cross", radius: 4.5, width: 2.2 } as const;

function limitMark({ link, from, to }: Road, colors: Palette): Shape[] {
  const middle = mix(from, to, 0.5);
  if (link.limit !== 0) return [markers(middle, "square", 4, { fill: colors.paper, stroke: colors.ink, width: 1.6 })];
  return [
    markers(middle, CLOSED.shape, CLOSED.radius, { stroke: colors.paper, width: CLOSED.width + 3 }),
    markers(middle, CLOSED.shape, CLOSED.radius, { stroke: colors.ink, width: CLOSED.width }),
  ];
}

/** Returns the way from a node that is farthest from all its roads and has room for its name. */
function openSide(network: Network, node: number, half: Vec, plot: Plot): Vec {
  const here = plot.project(at(network, node));
  const roads = network.links
    .filter(({ from, to }) => (from === node) !== (to === node))
    .map(({ from, to }) => unit(subtract(plot.project(at(network, from + to - node)), here)));
  const { x, width } = plot.rect;
  const crowding = (way: Vec) => {
    const middle = here[0] + way[0] * (11 + half[0]);
    return (
      Math.max(-1, ...roads.map((road) => dot(road, way))) +
      (middle - half[0] < x - 12 || middle + half[0] > x + width + 12 ? 2 : 0)
    );
  };
  const ways = [[0, -1], [0, 1], [-1, 0], [1, 0], ...[-1, 1].flatMap((dx) => [unit([dx, -1]), unit([dx, 1])])];
  return ways.reduce((best, way) => (crowding(way) < crowding(best) - 0.01 ? way : best));
}

function nodeShapes(network: Network, plot: Plot, colors: Palette, labelled: boolean): Shape[] {
  const nodes = linkedNodes(network);
  const inside = labelled && nodes.every((node) => network.nodes[node].name.length <= 3);
  const dots: Mark = {
    kind: "dots",
    points: nodes.map((node) => at(network, node)),
    marker: "circle",
    radius: inside ? 11 : labelled ? 7 : 3,
    fill: colors.paper,
    stroke: colors.ink,
  };
  const names = (labelled ? nodes : []).flatMap((node) => {
    const [{ name }, here] = [network.nodes[node], plot.project(at(network, node))];
    const lettering = { size: inside ? 10.5 : 12.5, bold: !inside };
    const half = [textWidth(name, lettering) / 2, 7];
    const way = inside ? [0, 0] : openSide(network, node, half, plot);
    const [x, y] = along(here, 13 + dot(way.map(Math.abs), half), way);
    return here[1] < plot.rect.y
      ? []
      : text(x, y, name, { ...lettering, color: colors.ink, align: "middle", halo: colors.paper });
  });
  return [...projectMarks([dots], plot, colors.paper), ...names];
}

export function roadShapes(network: Network, load: Load | undefined, plot: Plot, colors: Palette, style: RoadStyle): Shape[] {
  const roads = placeRoads(network, load, plot, colors, style);
  const roomy = style.labelled && isSmall(network);
  const limited = roads.filter(({ link }) => link.limit !== null);
  const noted = roomy ? roads : style.labelled ? limited.filter(({ link }) => link.limit !== 0 && limited.length <= 20) : [];
  const busiest = largest(load?.flows ?? []);
  const picked = roads.filter(({ a }) => a === style.picked);
  return [
    ...strokes(roads, colors),
    ...picked.flatMap(({ from, to, width, color }) => [
      path([...from, ...to], { stroke: colors.ink, width: width + 6 }),
      path([...from, ...to], { stroke: colors.paper, width: width + 2.5 }),
      path([...from, ...to], { stroke: color || colors.rule, width }),
    ]),
    ...(roomy ? roads.filter(({ color }) => color) : []).map((road) => arrow(road, colors)),
    ...(isSmall(network) ? nodeShapes(network, plot, colors, style.labelled) : []),
    ...limited.flatMap((road) => limitMark(road, colors)),
    ...noted.flatMap((road) => note(facts(network, road, load, busiest), road, plot, colors)),
  ];
}
