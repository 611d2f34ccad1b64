// Where labels go.
import { contains } from "./clip";
import { TEXT_SIZE, textWidth } from "./lettering";
import type { Mark, Projector } from "./marks";
import { path, type Rect, type Shape, text } from "./shapes";
import { clamp, mix } from "./vector";

const SIZE = 12.5;
const HEIGHT = 15;
/** The ways from a point to its label, the best first. */
const WAYS = [-1, 1].flatMap((down) => [1, -1, 0].map((across) => [across, down])).concat([1, -1].map((across) => [across, 0]));
/** How many pixels farther out a label may go. It then gets a line to its point. */
const DETOURS = [0, 16, 34, 56];
/** Text over text cannot be read at all, whereas text over an arrow can. */
const TEXT_WEIGHT = 20;

export function overlap(a: Rect, b: Rect): number {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  return Math.max(0, across) * Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));
}

const covered = (place: Rect, others: Rect[]) => others.reduce((sum, other) => sum + overlap(place, other), 0);
const speck = ([x, y]: number[], half: number): Rect => ({ x: x - half, y: y - half, width: 2 * half, height: 2 * half });

/** Returns specks along the bold arrows and on the large dots. */
function inked(marks: Mark[], { project }: Projector): Rect[] {
  return marks.flatMap((mark) => {
    if (mark.kind === "dots" && mark.points.length === 1) return [speck(project(mark.points[0]), mark.radius + 1)];
    if (mark.kind !== "arrow" || mark.head) return [];
    const [from, to] = [project(mark.from), project(mark.to)];
    return Array.from({ length: 12 }, (_, i) => speck(mix(from, to, i / 11), 2));
  });
}

/** Returns the boxes that the text among some shapes fills. */
export function textBoxes(shapes: Shape[]): Rect[] {
  return shapes.flatMap((shape) => {
    if (shape.kind !== "text") return [];
    const [length, height] = [textWidth(shape.spans, shape), 2 + (shape.size ?? TEXT_SIZE)];
    const before = length * { start: 0, middle: 0.5, end: 1 }[shape.align ?? "start"];
    return shape.upright
      ? { x: shape.x - height / 2, y: shape.y + before - length, width: height, height: length }
      : { x: shape.x - before, y: shape.y - height / 2, width: length, height };
  });
}

/** Puts each label as near its point as it can stand clear of other text, labelled points and arrows. */
export function labelShapes(marks: Mark[], projector: Projector, halo: string, taken: Rect[]): Shape[] {
  const labels = marks.filter((mark) => mark.kind === "label").filter(({ at }) => contains(projector.box, at));
  if (labels.length === 0) return [];
  const { rect } = projector;
  const anchors = labels.map(({ at }) => projector.project(at));
  const [ink, written] = [[...inked(marks, projector), ...anchors.map((anchor) => speck(anchor, 5))], [...taken]];
  return labels.flatMap((label, i) => {
    const [[x, y], width] = [anchors[i], textWidth(label.text, { size: SIZE })];
    let best = { place: speck([x, y], 0), detour: 0, cost: Infinity };
    for (const detour of DETOURS) {
      for (const [across, down] of best.cost > 2 * detour ? WAYS : []) {
        const gap = ((label.gap ?? 8) + detour) * (across && down ? 0.8 : 1);
        const place = {
          x: clamp(x + across * (gap + width / 2) - width / 2, rect.x + 3, rect.x + rect.width - width - 3),
          y: clamp(y + down * (gap + (across ? 3 : HEIGHT / 2)) - HEIGHT / 2, rect.y + 2, rect.y + rect.height - HEIGHT - 2),
          width,
          height: HEIGHT,
        };
        const cost = 2 * detour + covered(place, ink) + TEXT_WEIGHT * covered(place, written);
        if (cost < best.cost) best = { place, detour, cost };
      }
    }
    const { place, detour } = best;
    written.push({ ...place, x: place.x - 2, width: width + 4 });
    const nearest = [clamp(x, place.x - 2, place.x + width + 2), clamp(y, place.y, place.y + HEIGHT)];
    return [
      ...(detour > 0 ? [path([x, y, ...nearest], { stroke: label.color, width: 0.8, alpha: 0.7 })] : []),
      text(place.x, place.y + HEIGHT / 2, label.text, { color: label.color, size: SIZE, halo }),
    ];
  });
}
