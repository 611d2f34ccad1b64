import { spanFont, spanWidth, TEXT_SIZE, textWidth } from "./lettering";
import type { Shape } from "./shapes";

export function paint(context: CanvasRenderingContext2D, shapes: Shape[]): void {
  context.lineJoin = "round";
  context.lineCap = "round";
  for (const shape of shapes) {
    context.globalAlpha = shape.kind === "path" ? (shape.alpha ?? 1) : 1;
    if (shape.kind === "path") paintPath(context, shape);
    else if (shape.kind === "text") paintText(context, shape);
    else {
      context.fillStyle = shape.fill;
      context.fillRect(shape.x, shape.y, shape.width, shape.height);
    }
  }
  context.globalAlpha = 1;
}

/** The cost of a stroke grows faster than its length where it crosses itself, so a long one is drawn in pieces. */
const PIECE = 256;

function paintPath(context: CanvasRenderingContext2D, shape: Extract<Shape, { kind: "path" }>): void {
  const { points, closed, fill, stroke } = shape;
  const finish = () => {
    if (fill) context.fill();
    if (stroke) context.stroke();
    context.beginPath();
  };
  if (fill) context.fillStyle = fill;
  if (stroke) {
    context.strokeStyle = stroke;
    context.lineWidth = shape.width ?? 1;
    context.setLineDash(shape.dash ?? []);
  }
  context.beginPath();
  let [penDown, drawn] = [false, 0];
  for (let i = 0; i <= points.length; i += 2) {
    if (i === points.length || Number.isNaN(points[i])) {
      if (closed && penDown) context.closePath();
      penDown = false;
      continue;
    }
    if (penDown) context.lineTo(points[i], points[i + 1]);
    if (++drawn > PIECE && (!penDown || (!closed && !fill))) {
      finish();
      [penDown, drawn] = [false, 0];
    }
    if (!penDown) context.moveTo(points[i], points[i + 1]);
    penDown = true;
  }
  finish();
}

function paintText(context: CanvasRenderingContext2D, shape: Extract<Shape, { kind: "text" }>): void {
  context.save();
  context.translate(shape.x, shape.y);
  if (shape.upright) context.rotate(-Math.PI / 2);
  context.fillStyle = shape.color;
  context.strokeStyle = shape.halo ?? shape.color;
  context.lineWidth = 3.5;
  context.setLineDash([]);
  const left = -textWidth(shape.spans, shape) * { start: 0, middle: 0.5, end: 1 }[shape.align ?? "start"];
  for (const draw of shape.halo ? [context.strokeText, context.fillText] : [context.fillText]) {
    let x = left;
    for (const span of shape.spans) {
      const font = spanFont(span, shape);
      context.font = font.css;
      draw.call(context, span.text, x, 0.35 * (shape.size ?? TEXT_SIZE) + font.drop);
      x += spanWidth(span, shape);
    }
  }
  context.restore();
}
