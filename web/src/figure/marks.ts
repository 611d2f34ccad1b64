// Marks are drawn in a picture's own coordinates, in two or three dimensions. A projector turns them into shapes.
import type { Vec } from "../net/protocol";
import { type Box, boxSides, clipPolygon, clipSegment, contains } from "./clip";
import { labelShapes } from "./labels";
import { arrowhead, type Marker, markers, type Paint, type Points, path, type Rect, type Shape, type Span } from "./shapes";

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

/** Labels keep off each other, and off the text in `taken`. */
export function projectMarks(marks: Mark[], projector: Projector, halo: string, taken: Rect[] = []): Shape[] {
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
  return [...shapes, ...labelShapes(marks, projector, halo, taken)];
}
