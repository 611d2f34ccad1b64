// The text being edited. Each valid version becomes the problem on screen; an invalid one leaves the last good picture.
import { batch, effect, signal, untracked } from "@preact/signals";
import { AUTOMATIC } from "../net/catalog";
import { ask, Job } from "../net/job";
import type { Failure, Scene, Values } from "../net/protocol";
import { rehome } from "../scene/camera";
import { openProblem } from "../state/actions";
import { opening } from "../state/address";
import { scene } from "../state/problem";
import { room } from "../state/room";
import { fitsAVisitor } from "../state/showing";
import { dragging, NETWORK_STEPS, notice, type State, state, update } from "../state/state";
import { type Draft, drafts, newDraftId, saveDraft } from "./shelf";
import { Undoable } from "./undoable";

export const problemText = new Undoable(validate);
export const { text, edit, endGroup } = problemText;
export const failure = signal<Failure | null>(null);
export const unsaved = signal(false);

/** The problem on screen that the text belongs to. */
let owner = "";
let draftId = "";

const shownProblem = () => `${state.problem.value}|${state.source.value}`;
const check = new Job("scene", "editor");

function begin(initial: string, id = newDraftId()): void {
  [owner, draftId] = [untracked(shownProblem), id];
  if (history.state?.draft !== id) history.replaceState(null, "");
  check.stop();
  batch(() => {
    problemText.begin(initial);
    failure.value = null;
  });
}

function shelve(title = scene.peek()?.title ?? "Untitled problem"): void {
  if (history.state?.draft !== draftId) history.replaceState({ draft: draftId }, "");
  unsaved.value = !saveDraft({
    id: draftId,
    title,
    text: text.peek() ?? "",
    problem: state.problem.peek(),
    valid: state.source.peek(),
  });
}

/** Keeps the settings that still mean something for the edited problem. */
function settingsFor(next: Scene): Partial<State> {
  const before = scene.peek();
  const same = (describe: (s: Scene) => unknown) =>
    before !== null && JSON.stringify(describe(before)) === JSON.stringify(describe(next));
  const keep = (values: Values, condition: boolean) => (condition ? values : {});
  const sameShape = same((s) => s.coordinates.map(({ name }) => name));
  const runs = state.runs
    .peek()
    .map((run) =>
      next.refusals[run.method]
        ? { method: next.refusals[next.method] ? AUTOMATIC : next.method, params: {}, printed: false }
        : run,
    );
  return {
    runs,
    sliders: keep(
      state.sliders.peek(),
      same((s) => [s.sliders.map((slider) => [slider.name, slider.default]), s.network?.links.length]),
    ),
    start: keep(state.start.peek(), sameShape && same((s) => s.start)),
    ...(sameShape ? {} : { axes: [], camera: null }),
  };
}

function validate(candidate: string): void {
  const dragged = dragging.peek();
  shelve();
  check.want({ problem: `${candidate}\n` }, () => ({
    scene(next) {
      owner = `|${candidate}`;
      failure.value = null;
      update({ problem: "", source: candidate, cursor: Infinity, playing: false, phase: -1, ...settingsFor(next) });
      if (!dragged) rehome();
      shelve(next.title);
    },
    error(reply) {
      failure.value = reply;
    },
  }));
}

/** Shows a problem file. If it is mendable, one with a mistake opens in the editor with its place marked; otherwise that rejects. */
export async function openText(source: string, mendable: boolean): Promise<void> {
  if (room.peek()?.presenter === false && !fitsAVisitor(source)) throw new Error("a visitor can open a problem of up to 1 MB");
  try {
    const { method, params, network } = await ask("scene", { problem: `${source}\n` }, "scene");
    const steps = network && !network.picture ? { maxIter: NETWORK_STEPS } : {};
    openProblem("", { source, runs: [{ method, params, printed: false }], ...steps });
  } catch (error) {
    if (source.length > LARGEST_EDITED || !mendable) throw error;
    begin(source);
    update({ editing: true, editedMethod: "", page: "" });
    validate(source);
  }
}

/** Larger text would make every key press slow. */
export const LARGEST_EDITED = 1_000_000;

const TEMPLATE = `format: 1
title: My problem
blocks:
  - name: x
    size: 2
    set: {type: ball, radius: 3, center: [0, 0]}
    operator:
      formulas: ["x1 + 2*x2 - 4", "-2*x1 + x2 - 1"]
    start: [-2, -1]
constraints:
  - x1 + x2 <= 1
`;

export function newProblem(): void {
  openProblem("", { source: TEMPLATE, runs: [{ method: "dadm", params: {}, printed: false }], editing: true });
  begin(TEMPLATE);
}

export function resumeDraft(draft: Draft): void {
  batch(() => {
    openProblem(draft.problem, { source: draft.valid, editing: true });
    begin(draft.text, draft.id);
  });
  validate(draft.text);
}

let reloaded = opening.editing;

/** Keeps the text that of the problem on screen, until the function returned is called. */
export function followDraft(): () => void {
  return effect(() => {
    const shown = shownProblem();
    if (!state.editing.value || shown === owner) return;
    const [problem, source] = [state.problem.value, state.source.value];
    // The address lags the typing by a moment, so after a reload it is the draft that counts.
    const draft = reloaded ? drafts.peek().find(({ id }) => id === history.state?.draft) : undefined;
    reloaded = false;
    untracked(() => {
      if (draft) {
        begin(draft.text, draft.id);
        update({ problem: draft.problem, source: draft.valid });
        owner = shownProblem();
        validate(draft.text);
      } else if (problem === "") begin(source);
      else fetchSource(problem, shown);
    });
  });
}

function fetchSource(problem: string, shown: string): void {
  text.value = null;
  ask("source", { problem }, "source").then(
    (reply) => shown === shownProblem() && begin(reply.text),
    (error: Error) => {
      notice.value = error.message;
    },
  );
}
