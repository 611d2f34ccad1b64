// The handles of sets and terms.
import { nearestOn, tangents } from "../figure/clip";
import { along, distance, dot, mean, subtract, unit } from "../figure/vector";
import type { HalfSpace, Layer, Scene, Vec } from "../net/protocol";
import { type Handle, tidy } from "../scene/handles";
import { blockSize } from "./BlockForm";
import { endGroup, text } from "./draft";
import { type Change, change, listAt, type Path, typeAt, valueAt } from "./tree";

export function handle(at: Vec, changes: (point: Vec) => Change[]): Handle {
  const base = text.value ?? "";
  return { at, moveTo: (point) => change(changes(point), "drag", base), release: endGroup };
}

/** Returns a function that gives the vector at a path with some entries replaced. */
export function entriesOf(path: Path, size: number, absent: unknown) {
  const old = valueAt(path) ?? absent;
  return (changed: Map<number, number>): Change => [
    path,
    Array.from({ length: size }, (_, k) => changed.get(k) ?? (Array.isArray(old) ? old[k] : old)),
  ];
}

/** Goes between a layer's picture and the file. */
function placesOf(s: Scene, layer: Layer) {
  const coordinates = layer.coordinates.map((at) => s.coordinates[at]);
  const own = (point: Vec, axis: number) => tidy((point[axis] - layer.shift[axis]) / layer.scale);
  const pathTo = (axis: number, ...keys: string[]): Path => ["blocks", coordinates[axis].block, ...keys];
  const size = blockSize(coordinates[0].block);
  /** Returns a function that writes a point into the vector at a path. */
  const pointAt = (path: Path) => {
    const write = entriesOf(path, size, 0);
    return (point: Vec) => write(new Map(coordinates.map(({ entry }, axis) => [entry, own(point, axis)])));
  };
  const oneBlock = coordinates.every(({ kind, block }) => kind === "variable" && block === coordinates[0].block);
  return { coordinates, own, pathTo, pointAt, oneBlock, whole: oneBlock && size === 2 };
}

function roundHandles(s: Scene, layer: Layer, center: Vec, rim: Vec): Handle[] {
  const { pathTo, pointAt } = placesOf(s, layer);
  const moveCenter = pointAt(pathTo(0, "set", "center"));
  return [
    handle(center, (point) => [moveCenter(point)]),
    handle(rim, (point) => [[pathTo(0, "set", "radius"), tidy(distance(point, center) / Math.abs(layer.scale))]]),
  ];
}

/** A corner that is a formula has no handle, as a drag would wipe the formula out. */
function polygonHandles(s: Scene, layer: Layer): Handle[] {
  const { coordinates, pathTo, pointAt } = placesOf(s, layer);
  const path = pathTo(0, "set", "vertices");
  return listAt(path).flatMap((corner, i) => {
    if (!Array.isArray(corner) || !corner.every(Number.isFinite)) return [];
    const move = pointAt([...path, i]);
    return handle(
      coordinates.map(({ entry }, axis) => layer.shift[axis] + layer.scale * corner[entry]),
      (point) => [move(point)],
    );
  });
}

/** One handle slides a line, and the other turns it. */
function lineHandles(s: Scene, layer: Layer, line: HalfSpace, middle: Vec, reach: number): Handle[] {
  const { coordinates, pathTo } = placesOf(s, layer);
  const [direction] = tangents(line.normal);
  const anchor = along(nearestOn(line, middle), -0.45 * reach, direction);
  const through = (point: Vec, facing: Vec): Change[] => {
    const shown = facing.map((n) => Number((n * Math.sign(layer.scale)).toFixed(3)));
    const [normal, offset] = [
      coordinates.map(({ entry }) => shown[entry]),
      tidy(dot(shown, subtract(point, layer.shift)) / layer.scale),
    ];
    const isLine = typeAt(pathTo(0, "set")) === "affine";
    return [
      [pathTo(0, "set", isLine ? "matrix" : "normal"), isLine ? [normal] : normal],
      [pathTo(0, "set", isLine ? "rhs" : "offset"), offset],
    ];
  };
  const turn = (point: Vec) => {
    const [x, y] = unit(subtract(point, anchor));
    return distance(point, anchor) > 0 ? through(anchor, [y, -x]) : [];
  };
  return [handle(anchor, (point) => through(point, unit(line.normal))), handle(along(anchor, 0.9 * reach, direction), turn)];
}

export function setHandles(s: Scene, layer: Layer, middle: Vec, reach: number): Handle[] {
  const { pathTo, oneBlock, whole } = placesOf(s, layer);
  const [{ ball, corners, planes, halfSpaces = [] } = {}, type] = [layer.region, typeAt(pathTo(0, "set"))];
  if (ball) {
    const outward = distance(middle, ball.center) > ball.radius / 2 ? unit(subtract(middle, ball.center)) : [0.6, -0.8];
    return roundHandles(s, layer, ball.center, along(ball.center, ball.radius, outward));
  }
  if (type === "l1ball" && oneBlock && corners) return roundHandles(s, layer, mean(corners), corners[0]);
  if (type === "polygon" && whole) return polygonHandles(s, layer);
  const lines = type === "affine" ? planes : type === "halfspace" ? halfSpaces : undefined;
  return whole && lines?.length === 1 ? lineHandles(s, layer, lines[0], middle, reach) : boxHandles(s, layer, middle);
}

function boxHandles(s: Scene, layer: Layer, middle: Vec): Handle[] {
  const { coordinates, own, pathTo } = placesOf(s, layer);
  const sides = layer.region?.halfSpaces ?? [];
  const inside = sides.reduce((point, side) => (dot(side.normal, point) > side.offset ? nearestOn(side, point) : point), middle);
  return sides.flatMap((side) => {
    const axis = side.normal.findIndex((n) => n !== 0);
    const key = side.normal[axis] * layer.scale > 0 ? "upper" : "lower";
    if (typeAt(pathTo(axis, "set")) !== "box") return [];
    const across = sides.filter(({ normal }) => normal[axis] === 0).map(({ normal, offset }) => offset / normal[1 - axis]);
    const bound = entriesOf(pathTo(axis, "set", key), blockSize(coordinates[axis].block), key === "upper" ? "inf" : "-inf");
    const at = nearestOn(side, across.length === 2 ? inside.with(1 - axis, (across[0] + across[1]) / 2) : inside);
    return handle(at, (point) => [bound(new Map([[coordinates[axis].entry, own(point, axis)]]))]);
  });
}

/** A kink that was found in a formula is edited there. */
export function termHandles(s: Scene, layer: Layer, middle: Vec, reach: number): Handle[] {
  const { coordinates, own, pathTo, pointAt } = placesOf(s, layer);
  const stated = (axis: number) => valueAt(pathTo(axis, "term")) !== undefined;
  const moveTip = pointAt(pathTo(0, "term", "center"));
  if (layer.tip) return stated(0) ? [handle(layer.tip, (point) => [moveTip(point)])] : [];
  return (layer.kinks ?? []).flatMap((kink) => {
    const axis = kink.normal.findIndex(Boolean);
    const center = entriesOf(pathTo(axis, "term", "center"), blockSize(coordinates[axis].block), 0);
    const at = nearestOn(kink, along(middle, 0.6 * reach, [1, 1]));
    return stated(axis) ? handle(at, (point) => [center(new Map([[coordinates[axis].entry, own(point, axis)]]))]) : [];
  });
}
