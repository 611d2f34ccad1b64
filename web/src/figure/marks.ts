// Marks are drawn in a picture's own coordinates, in two or three dimensions. A projector turns them into shapes.
import type { Vec } from "../net/protocol";
import { type Box, boxSides, clipPolygon, clipSegment, contains } from "./clip";
import { textWidth } from "./lettering";
import { arrowhead, type Marker, markers, type Paint, type Points, path, type Rect, type Shape, type Span, text } from "./shapes";
import { clamp, mix } from "./vector";

export type Mark =
  | ({ kind: "line"; points: Vec[] } & Paint)
  | ({ kind: "segments"; pairs: [Vec, Vec][] } & Paint)
  | ({ kind: "arrow"; from: Vec; to: Vec; stroke: string; head?: number } & Paint)
  | ({ kind: "face"; points: Vec[] } & Paint)
  | ({ kind: "dots"; points: Vec[]; marker: Marker; radius: number } & Paint)
  | { kind: "label"; at: Vec; text: string | Span[]; color: string; gap?: number };

export interface Projector {
  /** Nothing outside this is drawn. */
  box: Box;
  /** The pixels that labels stay within. */
  rect: Rect;
  project(point: Vec): [number, number];
}

/** Clips a polyline, and drops the points that fall on the same pixel as the one before. */
function projectLine(points: Vec[], { box, project }: Projector): Points {
  const out: Points = [];
  let pen: Vec | undefined;
  let [lastX, lastY] = [0, 0];
  for (let i = 1; i < points.length; i++) {
    const ends =
      pen === points[i - 1] && contains(box, points[i]) ? [pen, points[i]] : clipSegment(box, points[i - 1], points[i]);
    if (!ends) continue;
    if (ends[0] !== pen) {
      [lastX, lastY] = project(ends[0]);
      out.push(Number.NaN, Number.NaN, lastX, lastY);
    }
    pen = ends[1];
    const [x, y] = project(pen);
    if (Math.abs(x - lastX) + Math.abs(y - lastY) < 0.8 && i < points.length - 1) continue;
    out.push(x, y);
    [lastX, lastY] = [x, y];
  }
  return out;
}

/** Leaves out the dots that would only pile up on the one before. */
function projectDots(points: Vec[], spacing: number, { box, project }: Projector): Points {
  const out: Points = [];
  for (const point of points) {
    if (!contains(box, point)) continue;
    const [x, y] = project(point);
    if (!(Math.hypot(x - out[out.length - 2], y - out[out.length - 1]) < spacing)) out.push(x, y);
  }
  return out;
}

const paintOf = ({ stroke, fill, width, dash, alpha }: Paint): Paint => ({ stroke, fill, width, dash, alpha });

function arrowShapes(mark: Extract<Mark, { kind: "arrow" }>, projector: Projector): Shape[] {
  const ends = clipSegment(projector.box, mark.from, mark.to);
  if (!ends) return [];
  const [[x0, y0], [x1, y1]] = ends.map(projector.project);
  const span = Math.hypot(x1 - x0, y1 - y0);
  if (span < 2) return [];
  const head = Math.min(0.6 * span, mark.head ?? 6 + 2.2 * (mark.width ?? 1));
  const shaft = 1 - (0.8 * head) / span;
  return [
    path([x0, y0, x0 + shaft * (x1 - x0), y0 + shaft * (y1 - y0)], paintOf(mark)),
    path(arrowhead(x0, y0, x1, y1, head), { fill: mark.stroke, alpha: mark.alpha }, true),
  ];
}

const LABEL_SIDES = [
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
  [0, -2],
  [0, 2],
  [1, -3],
  [-1, 3],
  [1, 3],
  [-1, -3],
];
const LABEL_SIZE = 12.5;

function overlap(a: Rect, b: Rect): number {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  return Math.max(0, across) * Math.max(0, Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y));
}

/** Returns specks along the bold arrows, for labels to keep off. */
function arrowObstacles(marks: Mark[], { project }: Projector): Rect[] {
  return marks.flatMap((mark) => {
    if (mark.kind !== "arrow" || mark.head) return [];
    const [from, to] = [project(mark.from), project(mark.to)];
    return Array.from({ length: 12 }, (_, i) => mix(from, to, i / 11)).map(([x, y]) => ({
      x: x - 2,
      y: y - 2,
      width: 4,
      height: 4,
    }));
  });
}

/** Puts each label on the side of its point where it covers the least of other labels and labelled points. */
function labelShapes(labels: Extract<Mark, { kind: "label" }>[], projector: Projector, halo: string, obstacles: Rect[]): Shape[] {
  const { rect } = projector;
  const anchors = labels.map(({ at }) => projector.project(at));
  const taken: Rect[] = [...obstacles, ...anchors.map(([x, y]) => ({ x: x - 5, y: y - 5, width: 10, height: 10 }))];
  return labels.map((label, i) => {
    const [width, height, gap] = [textWidth(label.text, { size: LABEL_SIZE }), 15, label.gap ?? 8];
    const places = LABEL_SIDES.map(([across, down]) => ({
      x: clamp(anchors[i][0] + across * (gap + width / 2) - width / 2, rect.x + 3, rect.x + rect.width - width - 3),
      y: clamp(anchors[i][1] + down * (4 + gap * 0.7) - height / 2, rect.y + 2, rect.y + rect.height - height - 2),
      width,
      height,
    }));
    const costs = places.map((place) => taken.reduce((sum, other) => sum + overlap(place, other), 0));
    const place = places[costs.indexOf(Math.min(...costs))];
    taken.push(place);
    return text(place.x, place.y + height / 2, label.text, { color: label.color, size: LABEL_SIZE, halo });
  });
}

export function projectMarks(marks: Mark[], projector: Projector, halo: string): Shape[] {
  const labels = marks.filter((mark) => mark.kind === "label").filter(({ at }) => contains(projector.box, at));
  const shapes = marks.flatMap((mark): Shape | Shape[] => {
    if (mark.kind === "label") return [];
    const paint = paintOf(mark);
    switch (mark.kind) {
      case "line":
        return path(projectLine(mark.points, projector), paint);
      case "segments":
        return path(
          mark.pairs.flatMap((pair) => projectLine(pair, projector)),
          paint,
        );
      case "face":
        return path(clipPolygon(mark.points, boxSides(projector.box)).flatMap(projector.project), paint, true);
      case "dots":
        return markers(projectDots(mark.points, 2.2 * mark.radius, projector), mark.marker, mark.radius, paint);
      default:
        return arrowShapes(mark, projector);
    }
  });
  return [...shapes, ...labelShapes(labels, projector, halo, labels.length > 0 ? arrowObstacles(marks, projector) : [])];
}
