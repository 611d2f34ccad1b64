// Handles in the 2-D scene for the sets, the terms and the constraint lines. Each drag rewrites the text that it began with.
import { effect } from "@preact/signals";
import { nearestOn, tangents } from "../figure/clip";
import { along, distance, dot, length, scale, subtract, unit } from "../figure/vector";
import type { Coordinate, Row, Scene, Vec } from "../net/protocol";
import { camera } from "../scene/camera";
import { editorHandles, type Handle, saveStart, tidy } from "../scene/handles";
import { scene } from "../state/problem";
import { state } from "../state/state";
import { blockSize } from "./BlockForm";
import { endGroup, failure } from "./draft";
import { entriesOf, handle, setHandles, termHandles } from "./setGrips";
import { type Change, change, listAt, type Path, tree, valueAt } from "./tree";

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
          ...s.layers.flatMap((layer) => [
            ...setHandles(s, layer, view.center, Math.min(...view.half)),
            ...termHandles(s, layer, view.center, Math.min(...view.half)),
          ]),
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
