// A figure is a list of shapes in pixels, so that one drawing serves the screen, a PNG and an SVG.

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Size {
  x: number;
  y: number;
}

export interface Paint {
  stroke?: string;
  fill?: string;
  width?: number;
  dash?: number[];
  alpha?: number;
}

/** x and y in turn. A NaN pair lifts the pen. */
export type Points = number[];

export interface Span {
  text: string;
  italic?: boolean;
  /** -1 for a superscript, 1 for a subscript. */
  shift?: -1 | 1;
}

export interface TextStyle {
  color: string;
  size?: number;
  bold?: boolean;
  align?: "start" | "middle" | "end";
  /** Runs upward, as along a y axis. */
  upright?: boolean;
  /** A colour that outlines the letters, to lift them off the drawing. */
  halo?: string;
}

export type Shape =
  | ({ kind: "path"; points: Points; closed?: boolean } & Paint)
  | ({ kind: "rect" } & Rect & { fill: string })
  | ({ kind: "text"; x: number; y: number; spans: Span[] } & TextStyle);

export const path = (points: Points, paint: Paint, closed = false): Shape => ({ kind: "path", points, closed, ...paint });

/** y is the middle of the line of text. */
export function text(x: number, y: number, content: string | Span[], style: TextStyle): Shape {
  return { kind: "text", x, y, spans: typeof content === "string" ? [{ text: content }] : content, ...style };
}

export function outline({ x, y, width, height }: Rect, paint: Paint): Shape {
  return path([x, y, x + width, y, x + width, y + height, x, y + height], paint, true);
}

const regular = (corners: number, turn: number, radius: (corner: number) => number): Points =>
  Array.from({ length: corners }, (_, i) => {
    const angle = turn + (2 * Math.PI * i) / corners;
    return [radius(i) * Math.sin(angle), -radius(i) * Math.cos(angle)];
  }).flat();

const MARKERS = {
  circle: regular(16, 0, () => 1),
  square: regular(4, Math.PI / 4, () => 1.25),
  triangle: regular(3, 0, () => 1.4),
  diamond: regular(4, 0, () => 1.3),
  wedge: regular(3, Math.PI, () => 1.4),
  pentagon: regular(5, 0, () => 1.2),
  spark: regular(8, 0, (i) => (i % 2 ? 0.65 : 1.55)),
  star: regular(10, 0, (i) => (i % 2 ? 0.56 : 1.35)),
  cross: [-1, -1, 1, 1, Number.NaN, Number.NaN, -1, 1, 1, -1],
};

export type Marker = keyof typeof MARKERS;

export function markers(centers: Points, marker: Marker, radius: number, paint: Paint): Shape {
  const [corners, points]: Points[] = [MARKERS[marker], []];
  for (let i = 0; i < centers.length; i += 2) {
    for (let c = 0; c < corners.length; c += 2)
      points.push(centers[i] + radius * corners[c], centers[i + 1] + radius * corners[c + 1]);
    points.push(Number.NaN, Number.NaN);
  }
  return path(points, paint, marker !== "cross");
}

/** Returns the corners of an arrowhead whose tip is at the second point. */
export function arrowhead(x0: number, y0: number, x1: number, y1: number, size: number): Points {
  const span = Math.hypot(x1 - x0, y1 - y0) || 1;
  const [dx, dy] = [((x1 - x0) * size) / span, ((y1 - y0) * size) / span];
  return [x1 - dx - 0.42 * dy, y1 - dy + 0.42 * dx, x1, y1, x1 - dx + 0.42 * dy, y1 - dy - 0.42 * dx];
}
