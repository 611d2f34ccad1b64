// The sets and the coupling, as marks.
import { type Box, boundary, boxCenter, boxDiagonal, circle, clipPolygon, flip, tangents } from "../figure/clip";
import type { LegendEntry } from "../figure/legend";
import { plainSymbol } from "../figure/lettering";
import type { Mark } from "../figure/marks";
import type { Palette } from "../figure/theme";
import { along, axisVector, distance, dot, mean, mix, subtract, unit } from "../figure/vector";
import type { HalfSpace, Region, Row, Scene, Vec } from "../net/protocol";
import { simplexCorners } from "./place";

/** A translucent thing in space. */
export type Solid = { color: string } & ({ face: Vec[]; opacity: number } | { center: Vec; radius: number });

export interface Scenery {
  marks: Mark[];
  solids: Solid[];
}

const regionSides = (region?: Region) => [...(region?.halfSpaces ?? []), ...(region?.flat ? [region.flat] : [])];
const bothSides = (planes: HalfSpace[] = []) => planes.flatMap((plane) => [plane, flip(plane)]);
const regionsOf = (s: Scene) =>
  s.layers.flatMap((layer) => (layer.player && isTwin(layer.region, s.layers[0].region) ? [] : (layer.region ?? [])));
const isTwin = (a?: Region, b?: Region) => JSON.stringify({ ...a, label: "" }) === JSON.stringify({ ...b, label: "" });

/** An affine set in view: a point, a line, or a plane in space. */
function affineScenery(region: Region, box: Box, color: string, scenery: Scenery): void {
  const [first, ...others] = region.planes ?? [];
  const freedom = box.lo.length - 1 - others.length;
  const points = boundary(first, box, [...region.halfSpaces, ...bothSides(others)]);
  if (points.length === 0) return;
  if (freedom === 2) scenery.solids.push({ face: points, color, opacity: 0.18 });
  scenery.marks.push(
    freedom === 0
      ? { kind: "dots", points: [mean(points)], marker: "circle", radius: 7, fill: color }
      : { kind: "line", points: [...points, points[0]], stroke: color, width: freedom === 2 ? 1.4 : 3 },
  );
}

const kinkPaint = (colors: Palette) => ({ stroke: colors.sets[1], width: 2, dash: [8, 4] });

function kinkScenery(s: Scene, box: Box, colors: Palette, scenery: Scenery): void {
  for (const { kinks = [], tip } of s.layers) {
    for (const points of kinks.map((kink) => boundary(kink, box, []))) {
      const inSpace = points.length > 2;
      if (inSpace) scenery.solids.push({ face: points, color: colors.sets[1], opacity: 0.04 });
      scenery.marks.push({
        kind: "line",
        points: inSpace ? [...points, points[0]] : points,
        ...kinkPaint(colors),
        width: inSpace ? 1 : 2,
      });
    }
    if (tip) scenery.marks.push({ kind: "dots", points: [tip], marker: "diamond", radius: 7, stroke: colors.sets[1], width: 2 });
  }
}

const rowSide = (row: Row): HalfSpace => (row.sign === ">=" ? flip(row) : row);

/** Returns tangents of a round set, enough of them near the box for its rim to look smooth at any zoom. */
function roundSides({ axes, center, radius }: NonNullable<Region["ball"]>, box: Box, pieces: number): HalfSpace[] {
  const offset = subtract(boxCenter(box), center);
  const [a, b] = axes;
  const facing = Math.atan2(offset[b], offset[a]);
  const spread = radius > 2 * boxDiagonal(box) ? Math.max(1e-7, boxDiagonal(box) / radius) : Math.PI;
  const normals = circle(
    center.map(() => 0),
    1,
    axisVector(center.length, a),
    axisVector(center.length, b),
    facing - spread,
    facing + spread,
    pieces,
  );
  return normals.slice(1).map((normal) => ({ normal, offset: dot(normal, center) + radius }));
}

/** Where a plane meets those before it. Planes that are nearly parallel can be told apart only by these lines. */
function creases(s: Scene, row: Row, face: Vec[], colors: Palette): Mark[] {
  const earlier = s.rows.length <= 4 ? s.rows.slice(0, s.rows.indexOf(row)) : [];
  return earlier.map((other) => ({
    kind: "line",
    points: clipPolygon(face, [other]).filter((point) => !face.includes(point)),
    stroke: colors.coupling,
    dash: [6, 4],
  }));
}

function rowMarks(s: Scene, box: Box, colors: Palette, scenery: Scenery): void {
  const inSpace = s.axes.length === 3;
  const within = inSpace ? regionSides(s.layers.at(-1)?.region) : [];
  for (const row of s.rows) {
    const points = boundary(row, box, within);
    if (points.length < 2) continue;
    const tint = [colors.sets[1], colors.cut, colors.ball][(row.number - 1) % 3];
    const paint = { stroke: colors.coupling, dash: row.sliced ? [7, 5] : [] };
    if (inSpace) {
      scenery.solids.push({ face: points, color: tint, opacity: s.rows.length > 2 ? 0.05 : 0.14 });
      scenery.marks.push(...creases(s, row, points, colors));
      scenery.marks.push({ kind: "line", points: [...points, points[0]], ...paint, stroke: tint, width: 1.4 });
    } else scenery.marks.push({ kind: "line", points, ...paint, width: 1.6 });
    const corner = points[row.number % points.length];
    if (s.rows.length > 1)
      scenery.marks.push({
        kind: "label",
        at: mix(corner, mean(points), inSpace ? 0.03 : 0.2),
        text: `(${row.number})`,
        color: inSpace ? tint : colors.muted,
        gap: 3,
      });
  }
}

/** Two sets, or a set and an inequality, have an overlap to shade. A simplex in the plane is a segment, and has none. */
function shadesOverlap(s: Scene, regions: Region[]): boolean {
  if (s.layers.some(({ player }) => player)) return false;
  return !regions.some(({ flat, planes }) => flat || planes) && (regions.length === 2 || s.rows.some((row) => row.sign !== "="));
}

function flatRegions(s: Scene, box: Box, colors: Palette, scenery: Scenery): void {
  const { lo, hi } = box;
  const everything = [lo, [hi[0], lo[1]], hi, [lo[0], hi[1]]];
  const near = 1e-9 * boxDiagonal(box);
  const onFrame = (a: Vec, b: Vec) =>
    [lo, hi].some((corner) => corner.some((edge, i) => Math.abs(a[i] - edge) + Math.abs(b[i] - edge) < near));
  const limits = s.rows.filter((row) => row.sign !== "=").map(rowSide);
  const regions = regionsOf(s);
  regions.forEach((region, i) => {
    const sides = [...regionSides(region), ...(region.ball ? roundSides(region.ball, box, 100) : [])];
    const color = colors.sets[i % 2];
    if (region.planes) {
      affineScenery(region, box, color, scenery);
      return;
    }
    const face = region.flat ? boundary(region.flat, box, region.halfSpaces) : clipPolygon(everything, sides);
    const edges = face.map((a, k): [Vec, Vec] => [a, face[(k + 1) % face.length]]).filter(([a, b]) => !onFrame(a, b));
    scenery.marks.push(
      { kind: "face", points: face, fill: color, alpha: 0.13 },
      { kind: "segments", pairs: edges, stroke: color, width: region.flat ? 4 : 1.5 },
    );
    limits.push(...sides);
  });
  if (!shadesOverlap(s, regions)) return;
  scenery.marks.push({ kind: "face", points: clipPolygon(everything, limits), fill: colors.sets[0], alpha: 0.2 });
}

/** Returns the circle in which two spheres meet. */
function crossing([first, second]: { center: Vec; radius: number }[]): Vec[] {
  const apart = distance(first.center, second.center);
  const reach = (apart ** 2 + first.radius ** 2 - second.radius ** 2) / (2 * apart);
  if (!(Math.abs(reach) < first.radius)) return [];
  const axis = unit(subtract(second.center, first.center));
  const [u, v] = tangents(axis);
  return circle(along(first.center, reach, axis), Math.sqrt(first.radius ** 2 - reach ** 2), u, v);
}

function solidRegions(s: Scene, box: Box, colors: Palette, scenery: Scenery): void {
  const spheres: { center: Vec; radius: number }[] = [];
  regionsOf(s).forEach((region, i) => {
    const { ball, flat } = region;
    const color = colors.sets[i % 2];
    if (region.planes) {
      affineScenery(region, box, color, scenery);
      return;
    }
    const sides = regionSides(region);
    const curved: HalfSpace[] = [];
    if (ball?.axes.length === 2) curved.push(...roundSides(ball, box, 40));
    else if (ball && ball.radius > 12 * boxDiagonal(box)) {
      // So close up, a sphere is a plane, and a mesh of it would be visibly off.
      const normal = unit(subtract(boxCenter(box), ball.center));
      sides.push({ normal, offset: dot(normal, ball.center) + ball.radius });
    } else if (ball) {
      scenery.solids.push({ ...ball, color });
      spheres.push(ball);
    }
    const all = [...sides, ...curved];
    for (const side of flat?.normal.every((n) => n !== 0) ? [flat] : all) {
      const face = boundary(side, box, [
        ...all.filter((other) => other !== side),
        ...(flat && side !== flat ? [flip(flat)] : []),
      ]);
      if (face.length < 3) continue;
      scenery.solids.push({ face, color, opacity: flat ? 0.25 : 0.1 });
      if (!curved.includes(side))
        scenery.marks.push({ kind: "line", points: [...face, face[0]], stroke: color, width: flat ? 1.6 : 1, alpha: 0.8 });
    }
  });
  if (spheres.length < 2) return;
  scenery.marks.push({ kind: "line", points: crossing(spheres), stroke: colors.coupling, width: 1.2 });
}

export function scenery(s: Scene, view: Box, colors: Palette): Scenery {
  // An edge exactly on the view's wall could be clipped away by rounding.
  const box = { lo: mix(view.lo, view.hi, 1e-6), hi: mix(view.hi, view.lo, 1e-6) };
  const drawn: Scenery = { marks: [], solids: [] };
  if (s.axes[0] < 0) return drawn;
  (s.axes.length === 3 ? solidRegions : flatRegions)(s, box, colors, drawn);
  kinkScenery(s, box, colors, drawn);
  rowMarks(s, box, colors, drawn);
  simplexCorners(s.layers[0].region).forEach((at, axis) => {
    const { label, name } = s.coordinates[s.axes[axis]];
    drawn.marks.push({
      kind: "label",
      at: mix(at, boxCenter(box), 1e-4),
      text: `only ${label ?? plainSymbol(name)}`,
      color: colors.muted,
    });
  });
  return drawn;
}

/** The legend sets the room that is left for the view, so it does not depend on what is in view. */
export function sceneryLegend(s: Scene, colors: Palette): LegendEntry[] {
  if (s.axes[0] < 0) return [];
  const inSpace = s.axes.length === 3;
  const regions = regionsOf(s);
  const entries = regions.map(
    ({ label, planes }, i): LegendEntry =>
      planes?.length === s.axes.length - 1
        ? { label, line: { stroke: colors.sets[i % 2], width: 3 } }
        : { label, area: { fill: colors.sets[i % 2], alpha: 0.22, stroke: colors.sets[i % 2] } },
  );
  if (s.layers.some(({ kinks }) => kinks)) entries.push({ label: "kinks of the term", line: kinkPaint(colors) });
  if (s.layers.some(({ tip }) => tip))
    entries.push({ label: "kink of the term", marker: { shape: "diamond", radius: 4, stroke: colors.sets[1], width: 2 } });
  if (inSpace && regions.filter(({ ball }) => ball?.axes.length === 3).length === 2) {
    entries.push({ label: "where they cross", line: { stroke: colors.coupling, width: 1.2 } });
  } else if (!inSpace && shadesOverlap(s, regions)) {
    entries.push({ label: regions.length === 2 ? "in both" : "within the limits", area: { fill: colors.sets[0], alpha: 0.4 } });
  }
  if (s.rows.length === 0) return entries;
  const sliced = s.rows.some((row) => row.sliced);
  const label = (s.rows.length > 1 ? "constraints" : "constraint") + (sliced ? ", other variables at the solution" : "");
  const plane = { fill: colors.sets[1], alpha: 0.3, stroke: colors.sets[1] };
  if (inSpace && s.rows.length > 1 && s.rows.length <= 4)
    entries.push({ label: "where two planes meet", line: { stroke: colors.coupling, dash: [6, 4] } });
  return [
    ...entries,
    inSpace ? { label, area: plane } : { label, line: { stroke: colors.coupling, width: 1.6, dash: sliced ? [7, 5] : [] } },
  ];
}
