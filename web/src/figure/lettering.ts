import { signal } from "@preact/signals";
import type { Span, TextStyle } from "./shapes";

export const TEXT_SIZE = 12;
const PLAIN = "Inter, system-ui, Helvetica, Arial, sans-serif";
const MATH = "KaTeX_Math, 'Times New Roman', serif";

/** A canvas does not redraw when a font arrives, so figures read this. */
export const fontsLoaded = signal(false);

const sample = "xλ";
Promise.allSettled([document.fonts.load(`12px ${PLAIN}`, sample), document.fonts.load(`italic 12px ${MATH}`, sample)]).then(
  () => {
    widths.clear();
    fontsLoaded.value = true;
  },
);

export function spanFont(span: Span, style: Partial<TextStyle>) {
  const base = style.size ?? TEXT_SIZE;
  const size = base * (span.shift ? 0.78 : span.italic ? 1.3 : 1);
  const [family, weight] = [span.italic ? MATH : PLAIN, style.bold && !span.italic ? 600 : 400];
  const drop = base * (span.shift === 1 ? 0.25 : span.shift === -1 ? -0.38 : 0);
  return { size, family, weight, drop, css: `${span.italic ? "italic " : ""}${weight} ${size}px ${family}` };
}

const ruler = document.createElement("canvas").getContext("2d");
const widths = new Map<string, number>();

export function spanWidth(span: Span, style: Partial<TextStyle>): number {
  const font = spanFont(span, style).css;
  let width = widths.get(font + span.text);
  if (width === undefined && ruler) {
    if (widths.size > 2000) widths.clear();
    ruler.font = font;
    width = ruler.measureText(span.text).width;
    widths.set(font + span.text, width);
  }
  return width ?? 0;
}

export function textWidth(content: string | Span[], style: Partial<TextStyle> = {}): number {
  const spans = typeof content === "string" ? [{ text: content }] : content;
  return spans.reduce((sum, span) => sum + spanWidth(span, style), 0);
}

function splitIndex(name: string): [stem: string, digits: string] {
  const [, stem, digits] = /^(.*?)_?(\d*)$/s.exec(name.replace("₀", "0")) ?? [];
  return [stem, digits];
}

/** A name for places that take only plain text, such as a menu: x12 is x₁₂. */
export function plainSymbol(name: string): string {
  const [stem, digits] = splitIndex(name);
  return stem + digits.replace(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉"[Number(digit)]);
}

/** Sets a name as mathematics: x12 is an italic x with subscript 12. A plain label may follow. */
export function symbol(name: string, label?: string): Span[] {
  const [stem, digits] = splitIndex(name);
  const spans: Span[] = [{ text: stem, italic: stem.length === 1 }];
  if (digits) spans.push({ text: digits, shift: 1 });
  if (label) spans.push({ text: `  ${label}` });
  return spans;
}
