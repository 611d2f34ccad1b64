import { prefersStill } from "./state";

/** Calls draw with an eased progress up to 1, and returns a function that stops it. */
export function animate(milliseconds: number, draw: (progress: number) => void): () => void {
  if (prefersStill.matches) {
    draw(1);
    return () => {};
  }
  const began = performance.now();
  const tick = () => {
    const t = Math.min(1, (performance.now() - began) / milliseconds);
    if (t < 1) frame = requestAnimationFrame(tick);
    draw(t * t * (3 - 2 * t));
  };
  let frame = requestAnimationFrame(tick);
  draw(0);
  return () => cancelAnimationFrame(frame);
}
