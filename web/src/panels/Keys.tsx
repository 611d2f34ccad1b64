// The keys, and the list of them. One table gives both.
import { signal } from "@preact/signals";
import { fit, toggleInward } from "../scene/camera";
import { pinRun } from "../state/actions";
import { enterAnatomy, inAnatomy, leaveAnatomy, movePhase } from "../state/anatomy";
import { lesson } from "../state/focus";
import { turnPage } from "../state/lesson";
import { changeSpeed, seek, stepBy, togglePlay } from "../state/playback";
import { togglePresenting } from "../state/present";
import { state } from "../state/state";
import { Dialog } from "../ui/controls";

const listShown = signal(false);

export function showKeys(): void {
  listShown.value = !listShown.value;
}

const step = (by: 1 | -1) => (inAnatomy.value ? movePhase(by) : stepBy(by));

const page = (by: 1 | -1) => (lesson.value ? turnPage(by) : movePhase(by));

const KEYS: { shown: string; does: string; keys?: Record<string, () => void> }[] = [
  { shown: "Space", does: "Play or pause", keys: { " ": togglePlay } },
  { shown: "← →", does: "One step, or one phase, back and on", keys: { ArrowLeft: () => step(-1), ArrowRight: () => step(1) } },
  { shown: "Home End", does: "To the start and the end", keys: { Home: () => seek(0), End: () => seek(Infinity) } },
  { shown: "[ ]", does: "Slower and faster", keys: { "[": () => changeSpeed(-1), "]": () => changeSpeed(1) } },
  {
    shown: "A",
    does: "Go through the step, or leave it",
    keys: { a: () => (inAnatomy.value ? leaveAnatomy() : enterAnatomy()) },
  },
  {
    shown: "PageUp PageDown",
    does: "Back and on through a lesson, or a step's phases",
    keys: { PageUp: () => page(-1), PageDown: () => page(1) },
  },
  { shown: "P", does: "Present, or stop presenting", keys: { p: togglePresenting } },
  { shown: "N", does: "Pin the run and go on with a copy", keys: { n: () => pinRun() } },
  { shown: "F", does: "Fit the view", keys: { f: fit } },
  { shown: "I", does: "Follow a converging run inward", keys: { i: toggleInward } },
  {
    shown: "Escape",
    does: "Leave the step, or stop presenting",
    keys: { Escape: () => (inAnatomy.value || !state.presenting.value ? leaveAnatomy() : togglePresenting()) },
  },
  { shown: "?", does: "This list", keys: { "?": showKeys } },
  { shown: "← → ↑ ↓", does: "With the scene reached by Tab: move the start; with Shift, pan or turn" },
  { shown: "+ −", does: "In the scene: zoom" },
  { shown: "Shift", does: "Held on a method: add it to the race. Held in a 3-D drag: pan" },
];

/** Whether the focused control has its own use for this key. A clicker's keys always get through. */
function taken({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element) || target.closest("dialog, .editor")) return target instanceof Element;
  if (key.startsWith("Page")) return false;
  if (target.matches("input[type=text], select")) return true;
  if (target.matches("input[type=range], input[type=radio]") && /^(Arrow|Home|End)/.test(key)) return true;
  // After a click, Space should play, not press the button again.
  return key === " " && target.matches("button, summary, input[type=checkbox]") && target !== clicked;
}

let clicked: Element | null = null;

export function listenForKeys(): void {
  addEventListener("pointerdown", ({ target }) => {
    clicked = target instanceof Element ? target.closest("button, summary") : null;
  });
  addEventListener("keydown", (event) => {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const action = KEYS.find(({ keys }) => keys?.[key])?.keys?.[key];
    if (key === "Tab") clicked = null;
    if (!action || event.ctrlKey || event.metaKey || event.altKey || taken(event)) return;
    event.preventDefault();
    action();
  });
}

export function KeyList() {
  if (!listShown.value) return null;
  return (
    <Dialog title="Keys" onClose={showKeys} narrow>
      <dl class="keys">
        {KEYS.map(({ shown, does }) => [
          <dt key={shown}>
            {shown.split(" ").map((key) => (
              <kbd key={key}>{key}</kbd>
            ))}
          </dt>,
          <dd key={does}>{does}</dd>,
        ])}
      </dl>
    </Dialog>
  );
}
