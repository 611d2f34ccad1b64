import type { Vec } from "../net/protocol";
import { magnification } from "./theme";
import { distance, mix, subtract } from "./vector";

/** What happens while a pointer is held. Points are in the figure's pixels. */
export interface Drag {
  /** It has hold of something, so the page must not scroll under it. */
  holds?: boolean;
  move(at: Vec, by: Vec): void;
  /** It is not lifted if a second finger or the browser has taken over. */
  end?(lifted: boolean): void;
}

export interface Gestures {
  press?(at: Vec, event: PointerEvent): Drag | undefined;
  /** Returns the CSS cursor to show. It is called with null when the pointer leaves. */
  hover?(at: Vec | null): string | undefined;
  /** A factor below 1 zooms in. A pinch also pans. */
  zoom?(at: Vec, factor: number, pan: Vec): void;
  /** Returns whether it used the key. */
  key?(event: KeyboardEvent): boolean;
}

/** Turns mouse, touch and pen events on an element into gestures, until the signal aborts. */
export function listenForGestures(element: HTMLElement, gestures: Gestures, signal: AbortSignal): void {
  const pointers = new Map<number, Vec>();
  let drag: Drag | undefined;
  /** Where a finger came down, for as long as it may yet turn out to be scrolling the page. */
  let undecided: Vec | undefined;
  const locate = (event: MouseEvent): Vec => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top].map((value) => value / magnification.peek());
  };
  const endDrag = (lifted = false) => {
    drag?.end?.(lifted);
    drag = undefined;
  };
  const on = <Type extends keyof HTMLElementEventMap>(type: Type, handle: (event: HTMLElementEventMap[Type]) => void) =>
    element.addEventListener(type, handle, { signal, passive: false });

  on("pointerdown", (event) => {
    if (event.button > 1) return;
    element.setPointerCapture(event.pointerId);
    element.toggleAttribute("data-pressed", true);
    pointers.set(event.pointerId, locate(event));
    endDrag();
    if (pointers.size === 1) drag = gestures.press?.(locate(event), event);
    const mayScroll = event.pointerType === "touch" && !drag?.holds && getComputedStyle(element).touchAction !== "none";
    undecided = mayScroll ? locate(event) : undefined;
  });
  on("touchstart", (event) => (drag?.holds || event.touches.length > 1) && event.cancelable && event.preventDefault());
  on("pointermove", (event) => {
    const [at, before] = [locate(event), pointers.get(event.pointerId)];
    if (!before) {
      element.style.cursor = gestures.hover?.(at) ?? "";
      return;
    }
    pointers.set(event.pointerId, at);
    const other = [...pointers.values()].find((point) => point !== at);
    const [across, down] = subtract(at, undecided ?? at).map(Math.abs);
    if (across > Math.max(8, down)) undecided = undefined;
    if (!other && !undecided) drag?.move(at, subtract(at, before));
    else if (other && distance(at, other) > 10) {
      gestures.zoom?.(mix(at, other, 0.5), distance(before, other) / distance(at, other), subtract(mix(before, at, 0.5), before));
    }
  });
  for (const type of ["pointerup", "pointercancel"] as const) {
    on(type, (event) => {
      pointers.delete(event.pointerId);
      endDrag(type === "pointerup");
    });
  }
  on("blur", () => {
    element.removeAttribute("data-pressed");
    gestures.hover?.(null);
  });
  on("pointerleave", () => gestures.hover?.(null));
  on("wheel", (event) => {
    if (!gestures.zoom) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    gestures.zoom(locate(event), Math.exp(Math.max(-1, Math.min(1, pixels * (event.ctrlKey ? 0.01 : 0.0015)))), [0, 0]);
  });
  on("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || !gestures.key?.(event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
  signal.addEventListener("abort", () => endDrag());
}

export const ARROW_KEYS: Record<string, Vec | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
