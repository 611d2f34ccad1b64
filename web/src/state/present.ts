import { effect } from "@preact/signals";
import { magnification } from "../figure/theme";
import { state, update } from "./state";

export function togglePresenting(): void {
  const presenting = !state.presenting.peek();
  update({ presenting, editing: false });
  // Full screen may be refused, as in a frame. The large layout works without it.
  if (presenting) document.documentElement.requestFullscreen?.().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
}

export function followPresenting(): void {
  // Everything grows with the screen, so a slide looks the same on any projector.
  const resize = () => {
    const large = state.presenting.value && innerWidth >= 980;
    magnification.value = large ? Math.max(1.2, 1.5 * Math.min(innerWidth / 1280, innerHeight / 720)) : 1;
    document.documentElement.style.fontSize = large ? `${11.5 * magnification.peek()}px` : "";
    document.documentElement.toggleAttribute("data-presenting", large);
  };
  effect(resize);
  addEventListener("resize", resize);
  document.addEventListener("fullscreenchange", () => !document.fullscreenElement && update({ presenting: false }));
}
