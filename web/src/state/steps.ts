import type { Step } from "../net/protocol";

/** Returns the index of the last step at or before k. A thinned run has gaps, so it is searched for. */
export function indexAt(steps: Step[], k: number): number {
  let [lo, hi] = [0, steps.length - 1];
  while (lo < hi) {
    const middle = Math.ceil((lo + hi) / 2);
    if (steps[middle].k <= k) lo = middle;
    else hi = middle - 1;
  }
  return lo;
}
