// The first squared distance as a bar, from which each step's promise is cut.
import { computed, type ReadonlySignal } from "@preact/signals";
import type { Drawing } from "../figure/Figure";
import { short } from "../figure/format";
import { legend } from "../figure/legend";
import { outline, type Shape, type Size, text } from "../figure/shapes";
import { blend, palette } from "../figure/theme";
import type { Step } from "../net/protocol";
import { wholeK } from "../state/playback";
import { activeRacer } from "../state/racers";
import { activeMethod } from "../state/runs";

/** Reads the steps up to k, for as long as none has been thinned out. */
function budgetAt(steps: Step[], k: number): { total: number; promises: number[]; left: number } | null {
  const total = (steps[1]?.before ?? 0) ** 2;
  if (!(total > 0)) return null;
  const promises: number[] = [];
  let left = total;
  for (let i = 1; i <= k && steps[i]?.k === i; i++) {
    promises.push(Math.max(0, steps[i].promised ?? 0));
    left = (steps[i].distance ?? Infinity) ** 2;
  }
  return { total, promises, left };
}

const BAR = { x: 2, y: 20, height: 24 };

export function drawBudget(size: ReadonlySignal<Size>): Drawing {
  const moving = computed((): Shape[] => {
    const [racer, colors] = [activeRacer.value, palette.value];
    const budget = racer && budgetAt(racer.run.steps, wholeK.value);
    if (!racer || !budget) return [];
    const { total, promises, left } = budget;
    const promised = promises.reduce((sum, promise) => sum + promise, 0);
    const overdrawn = promised + left > total * (1 + 1e-6);
    const width = size.value.width - 2 * BAR.x;
    const perUnit = width / Math.min(2 * total, Math.max(total, promised + left));
    const piece = (from: number, to: number, fill: string): Shape => {
      const [lo, hi] = [from, to].map((amount) => Math.min(width, amount * perUnit));
      return { kind: "rect", ...BAR, x: BAR.x + lo, width: hi - lo, fill };
    };
    const shades = [racer.look.color, blend(racer.look.color, colors.paper, 0.45)];
    const [spare, remaining] = [blend(colors.rule, colors.paper, 0.4), blend(colors.ball, colors.paper, 0.3)];
    const pieces: Shape[] = [];
    let spent = 0;
    for (const promise of promises) {
      if (promise * perUnit >= 0.5) pieces.push(piece(spent, spent + promise, shades[pieces.length % 2]));
      spent += promise;
    }
    const end = Math.max(total, promised + left);
    const key = legend(
      [
        { label: "promised, step by step", area: { fill: shades[0] } },
        overdrawn ? { label: "overdrawn", area: { fill: colors.alarm } } : { label: "gained besides", area: { fill: spare } },
        { label: `left: ${short(left, 2)}`, area: { fill: remaining } },
      ],
      BAR.x,
      size.value.width,
      colors,
      BAR.y + BAR.height + 2,
    );
    return [
      text(
        BAR.x,
        9,
        `The ${activeMethod.value?.measured ? "method's own measure" : "squared distance"} at the start: ${short(total)}`,
        { color: colors.ink },
      ),
      piece(0, total, spare),
      piece(0, promised, shades[0]),
      ...pieces,
      piece(overdrawn ? promised : total - left, end, remaining),
      ...(overdrawn ? [piece(total, end, colors.alarm)] : []),
      outline({ ...BAR, width: total * perUnit }, { stroke: colors.ink }),
      ...key.shapes,
    ];
  });
  return { still: computed(() => []), moving };
}
