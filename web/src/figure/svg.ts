import { spanFont, TEXT_SIZE } from "./lettering";
import type { Shape, Size } from "./shapes";

const SVG = "http://www.w3.org/2000/svg";
const round = (value: number) => Number(value.toFixed(2));

/** The file is built as nodes, so text from a user stays text. */
function element(name: string, attributes: Record<string, string | number | undefined>, ...children: (Node | string)[]): Element {
  const made = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== "") made.setAttribute(key, String(typeof value === "number" ? round(value) : value));
  }
  made.append(...children);
  return made;
}

function pathData(points: number[], closed = false): string {
  let [data, penDown] = ["", false];
  for (let i = 0; i <= points.length; i += 2) {
    const lifted = i === points.length || Number.isNaN(points[i]);
    data += lifted ? (closed && penDown ? "Z" : "") : `${penDown ? "L" : "M"}${round(points[i])} ${round(points[i + 1])}`;
    penDown = !lifted;
  }
  return data;
}

/** The halo is a copy under the text, because not every program that makes papers knows paint-order. */
function textElements(shape: Extract<Shape, { kind: "text" }>): Element[] {
  const transform = `translate(${round(shape.x)} ${round(shape.y)})${shape.upright ? " rotate(-90)" : ""}`;
  const lettering = (paint: Record<string, string | number>) => {
    let dropped = 0;
    const spans = shape.spans.map((span) => {
      const { family, size, weight, drop } = spanFont(span, shape);
      const dy = drop - dropped;
      dropped = drop;
      const font = {
        "font-family": family,
        "font-size": size,
        "font-weight": weight,
        "font-style": span.italic ? "italic" : undefined,
      };
      return element(
        "tspan",
        { ...font, dx: span.text.startsWith(" ") ? size / 2 : undefined, dy: dy || undefined },
        span.text.replace(/\p{Cc}/gu, " ").trim(),
      );
    });
    return element("text", { transform, y: 0.35 * (shape.size ?? TEXT_SIZE), "text-anchor": shape.align, ...paint }, ...spans);
  };
  return [
    ...(shape.halo ? [lettering({ fill: shape.halo, stroke: shape.halo, "stroke-width": 3.5 })] : []),
    lettering({ fill: shape.color }),
  ];
}

export function toSVG(shapes: Shape[], size: Size, title: string, background: string): string {
  const drawn = shapes.flatMap((shape) => {
    if (shape.kind === "text") return textElements(shape);
    if (shape.kind === "rect")
      return element("rect", {
        x: shape.x,
        y: shape.y,
        width: shape.width,
        height: shape.height,
        fill: shape.fill,
        "shape-rendering": "crispEdges",
      });
    const { stroke, fill = "none", width, dash, alpha } = shape;
    const d = pathData(shape.points, shape.closed);
    return d
      ? element("path", { d, fill, stroke, "stroke-width": width, "stroke-dasharray": dash?.join(" "), opacity: alpha })
      : [];
  });
  const frame = {
    ...size,
    viewBox: `0 0 ${round(size.width)} ${round(size.height)}`,
    "stroke-linejoin": "round",
    "stroke-linecap": "round",
  };
  const svg = element(
    "svg",
    frame,
    element("title", {}, title.replace(/\p{Cc}/gu, " ")),
    element("rect", { ...size, fill: background }),
    ...drawn,
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
}
