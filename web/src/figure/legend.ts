import { textWidth } from "./lettering";
import { arrowhead, type Marker, markers, outline, type Paint, path, type Shape, type Span, text } from "./shapes";
import type { Palette } from "./theme";

export interface LegendEntry {
  label: string | Span[];
  line?: Paint;
  arrow?: boolean;
  area?: Paint;
  marker?: { shape: Marker; radius: number } & Paint;
}

const ROW = 18;
const STYLE = { size: 11.5 };

function swatch({ line, arrow, area, marker }: LegendEntry, x: number, y: number, width: number): Shape[] {
  const box = { x, y: y - 5, width, height: 10 };
  return [
    area && outline(box, { fill: area.fill, alpha: area.alpha }),
    area?.stroke && outline(box, { stroke: area.stroke }),
    line && path([x, y, x + width, y], line),
    line && arrow && path(arrowhead(x, y, x + width, y, 5), line),
    marker && markers([x + width / 2, y], marker.shape, marker.radius, marker),
  ].filter((shape) => typeof shape === "object");
}

/** Lays the entries out in rows, and says how far down they reach. */
export function legend(
  entries: LegendEntry[],
  left: number,
  right: number,
  colors: Palette,
  top = 0,
): { shapes: Shape[]; height: number } {
  const shapes: Shape[] = [];
  let [x, y] = [left, top + 2 + ROW / 2];
  for (const entry of entries) {
    const sample = entry.line ? 22 : 12;
    const width = sample + 5 + textWidth(entry.label, STYLE);
    if (x > left && x + width > right) [x, y] = [left, y + ROW];
    shapes.push(...swatch(entry, x, y, sample), text(x + sample + 5, y, entry.label, { ...STYLE, color: colors.ink }));
    x += width + 13;
  }
  return { shapes, height: entries.length > 0 ? y + ROW / 2 + 4 : 6 };
}
