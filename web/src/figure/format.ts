import type { Span } from "./shapes";

const minus = (text: string) => text.replace(/^-/, "−");

/** Writes a number for people: 0.0012, 1.2e-7, 12,000. */
export function short(value: number | null | undefined, digits = 3): string {
  if (value == null) return "undefined";
  const size = Math.abs(value);
  if (value !== 0 && (size < 1e-3 || size >= 1e7)) return minus(value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e"));
  return size >= 10 ** digits ? minus(count(Math.round(value))) : minus(String(Number(value.toPrecision(digits))));
}

/** toLocaleString would load the locale data, which delays the first frame. */
export const count = (n: number) => String(n).replace(/\B(?=(\d{3})+$)/g, ",");
export const counted = (n: number, noun: string) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

export function duration(seconds: number): string {
  if (seconds < 1e-3) return `${short(seconds * 1e6, 2)} µs`;
  return seconds < 1 ? `${short(seconds * 1e3, 2)} ms` : `${short(seconds, 2)} s`;
}

export function powerOfTen(exponent: number): Span[] {
  if (exponent >= -1 && exponent <= 2) return [{ text: String(10 ** exponent) }];
  return [{ text: "10" }, { text: minus(String(exponent)), shift: -1 }];
}

/** Writes a tick with just the digits that tell it from its neighbours. */
export function tickLabel(value: number, step: number): string {
  if (value === 0) return "0";
  const digits = Math.min(16, Math.max(1, Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(step) + 1e-9) + 1));
  return short(value, digits);
}
