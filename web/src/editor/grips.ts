// Handles in the 2-D scene for a ball, a box and a constraint line. Each drag rewrites the text that it began with.
import { effect } from "@preact/signals";
import { nearestOn, tangents } from "../figure/clip";
import { along, distance, dot, length, scale, subtract, unit } from "../figure/vector";
import type { Coordinate, Layer, Row, Scene, Vec } from "../net/protocol";
import { camera } from "../scene/camera";
import { editorHandles, type Handle, saveStart, tidy } from "../scene/handles";
import { scene } from "../state/problem";
import { state } from "../state/state";
import { blockSize } from "./BlockForm";
import { endGroup, failure, text } from "./draft";
import { type Change, change, listAt, type Path, tree, valueAt } from "./tree";

function handle(at: Vec, changes: (point: Vec) => Change[]): Handle {
  const base = text.value ?? "";
  return { at, moveTo: (point) => change(changes(point), "drag", base), release: endGroup };
}

/** Returns a function that gives the vector at a path with some entries replaced. */
function entriesOf(path: Path, size: number, absent: unknown) {
  const old = valueAt(path) ?? absent;
  return (changed: Map<number, number>): Change => [
    path,
    Array.from({ length: size }, (_, k) => changed.get(k) ?? (Array.isArray(old) ? old[k] : old)),
  ];
}

function setHandles(s: Scene, layer: Layer, middle: Vec): Handle[] {
  const coordinates = layer.coordinates.map((at) => s.coordinates[at]);
  const own = (point: Vec, axis: number) => tidy((point[axis] - layer.shift[axis]) / layer.scale);
  const setPath = (axis: number, key: string): Path => ["blocks", coordinates[axis].block, "set", key];
  const ball = layer.region?.ball;
  if (ball) {
    const center = entriesOf(setPath(0, "center"), blockSize(coordinates[0].block), 0);
    return [
      handle(ball.center, (point) => [center(new Map(coordinates.map(({ entry }, axis) => [entry, own(point, axis)])))]),
      handle(
        along(
          ball.center,
          ball.radius,
          distance(middle, ball.center) > ball.radius / 2 ? unit(subtract(middle, ball.center)) : [0.6, -0.8],
        ),
        (point) => [[setPath(0, "radius"), tidy(distance(point, ball.center) / Math.abs(layer.scale))]],
      ),
    ];
  }
  const sides = layer.region?.halfSpaces ?? [];
  const inside = sides.reduce((point, side) => (dot(side.normal, point) > side.offset ? nearestOn(side, point) : point), middle);
  return sides.flatMap((side) => {
    const axis = side.normal.findIndex((n) => n !== 0);
    const key = side.normal[axis] * layer.scale > 0 ? "upper" : "lower";
    if (String(valueAt(setPath(axis, "type"))).toLowerCase() !== "box") return [];
    const across = sides.filter(({ normal }) => normal[axis] === 0).map(({ normal, offset }) => offset / normal[1 - axis]);
    const bound = entriesOf(setPath(axis, key), blockSize(coordinates[axis].block), key === "upper" ? "inf" : "-inf");
    const at = nearestOn(side, across.length === 2 ? inside.with(1 - axis, (across[0] + across[1]) / 2) : inside);
    return handle(at, (point) => [bound(new Map([[coordinates[axis].entry, own(point, axis)]]))]);
  });
}

/** Returns how to add to a row's right side, keeping its wording: a lone slider is moved, and a last number changed. */
function shifter(s: Scene, i: number, offset: number): (by: number) => Change[] {
  const written = listAt(["constraints"])[i];
  if (written === undefined) {
    const [b, old] = [entriesOf(["b"], s.multipliers, 0), Number(listAt(["b"])[i] ?? valueAt(["b"]))];
    return (by) => [b(new Map([[i, tidy((Number.isFinite(old) ? old : offset) + by)]]))];
  }
  const [, left = "", right = ""] = /^(.*[=≤≥])\s*(.*?)\s*$/s.exec(String(written)) ?? [];
  const slider = s.sliders.find(({ name }) => name === right);
  if (slider) return (by) => [[["sliders", slider.name, "value"], tidy(slider.value + by)]];
  const [, rest = right, sign = "+", number = "0"] = /^(?:(.*[^\s*/^(eE+-])\s*(?=[+-]))?([+-]?)\s*([\d.]+)$/.exec(right) ?? [];
  const plain = /^[+-]?\s*[\d.]+$/.test(right);
  return (by) => {
    const value = tidy(Number(`${sign}${number}`) + by);
    return [[["constraints", i], plain ? `${left} ${value}` : `${left} ${rest} ${value < 0 ? "-" : "+"} ${Math.abs(value)}`]];
  };
}

function rowHandles(s: Scene, row: Row, middle: Vec, reach: number): Handle[] {
  const [i, [direction]] = [row.number - 1, tangents(row.normal)];
  // Off the middle of the view, where the solution usually sits.
  const anchor = along(nearestOn(row, middle), -0.45 * reach, direction);
  const shift = shifter(s, i, row.offset);
  const handles = [handle(anchor, (point) => shift(dot(row.normal, point) - row.offset))];
  const coordinates = s.axes.map((at) => s.coordinates[at]);
  if (row.sliced || listAt(["constraints"])[i] === undefined || coordinates.some(({ kind }) => kind !== "variable"))
    return handles;
  const turn = (point: Vec): Change[] => {
    if (distance(point, anchor) === 0) return [];
    const [x, y] = unit(subtract(point, anchor));
    const normal = scale([y, -x], length(row.normal)).map((n) => Number(n.toPrecision(3)));
    const left = `${normal[0]}*${coordinates[0].name} ${normal[1] < 0 ? "-" : "+"} ${Math.abs(normal[1])}*${coordinates[1].name}`;
    return [[["constraints", i], `${left} ${row.sign} ${tidy(dot(normal, anchor))}`]];
  };
  return [...handles, handle(along(anchor, 0.9 * reach, direction), turn)];
}

/** Writes the coordinates that have been moved into the file. A slack has no place there. */
function writeStart(s: Scene): void {
  const moved = new Map(Object.entries(state.start.peek()));
  const lists = new Map<number, Map<number, number>>(); // by block, or -1 for the multipliers
  const owner = ({ kind, block }: Coordinate) => (kind === "multiplier" ? -1 : block);
  const pathTo = (block: number): Path => (block < 0 ? ["lambda"] : ["blocks", block, "start"]);
  const written = s.coordinates.filter(({ kind }) => kind !== "slack");
  for (const coordinate of written) if (moved.has(coordinate.name)) lists.set(owner(coordinate), new Map());
  for (const coordinate of written) {
    const [block, { name, entry, index }] = [owner(coordinate), coordinate];
    const unwritten = valueAt(pathTo(block)) === undefined ? s.start[s.coordinates.indexOf(coordinate)] : undefined;
    const value = moved.get(name) ?? unwritten;
    if (value !== undefined) lists.get(block)?.set(block < 0 ? index - s.variables : entry, value);
  }
  const changes = [...lists].map(([block, values]) =>
    entriesOf(pathTo(block), block < 0 ? s.multipliers : blockSize(block), 0)(values),
  );
  if (changes.length > 0) change(changes, "start");
  endGroup();
}

/** Keeps the handles in the scene until the function returned is called. */
export function followGrips(): () => void {
  const stop = effect(() => {
    const [s, view] = [scene.value, camera.value];
    const usable = s && view && tree.value && !failure.value && s.axes.length === 2 && s.axes[0] >= 0 && valueAt(["blocks"]);
    saveStart.value = s && tree.value && !failure.value && valueAt(["blocks"]) ? () => writeStart(s) : undefined;
    editorHandles.value = usable
      ? [
          ...s.layers.flatMap((layer) => setHandles(s, layer, view.center)),
          ...s.rows.flatMap((row) => rowHandles(s, row, view.center, Math.min(...view.half))),
        ]
      : [];
  });
  return () => {
    stop();
    editorHandles.value = [];
    saveStart.value = undefined;
  };
}
