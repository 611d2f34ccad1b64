// The method being edited. Each valid version runs at once; an invalid one leaves the last good picture.
import { batch, effect, signal, untracked } from "@preact/signals";
import { AUTOMATIC, catalog, findMethod } from "../net/catalog";
import { ask, Job } from "../net/job";
import type { Failure, Replies, Values } from "../net/protocol";
import { closeSheet } from "../panels/sheet";
import { activeSpec, changeRun, openProblem, pinRun } from "../state/actions";
import { opening } from "../state/address";
import { learnMethod } from "../state/ownMethods";
import { methodFile, problemField } from "../state/problem";
import { activeRun } from "../state/runs";
import { notice, state, update } from "../state/state";
import { fileName } from "../ui/download";
import { TEMPLATES } from "./methodTemplates";
import { type Draft, methodShelf, newDraftId } from "./shelf";
import { Undoable } from "./undoable";

export const methodText = new Undoable(validate);
export const failure = signal<Failure | null>(null);
export const unsaved = signal(false);

/** The method and its valid text that the editor's text belongs to. */
let owner = { id: "", valid: "" };
let draftId = "";
const check = new Job("method", "editor");

/** A copy's id is that of its original after this. */
const COPY = "my-";

export const originalOf = (id: string) => catalog.methods.find((method) => id.replace(/-\d+$/, "") === COPY + method.id);

function shelve(): void {
  const title = findMethod(owner.id)?.name ?? "Untitled method";
  const [text, problem] = [methodText.text.peek() ?? "", state.problem.peek()];
  if (history.state?.draft !== draftId) history.replaceState({ draft: draftId }, "");
  unsaved.value = !methodShelf.save({ id: draftId, title, text, problem, valid: owner.valid });
}

/** A value that was set stays, unless its parameter has gone or the file has just been given a new value for it. */
function keptParams(params: Values, before: string, after: string): Values {
  const declared = (text: string, name: string) =>
    text
      .split("\n")
      .find((line) => line.trimStart().startsWith(`${name}:`))
      ?.replace(/,\s*(proved|meaning|slider).*/, "");
  const names = findMethod(owner.id)?.params.map(({ name }) => name) ?? [];
  return Object.fromEntries(
    Object.entries(params).filter(([name]) => names.includes(name) && declared(before, name) === declared(after, name)),
  );
}

function validate(candidate: string): void {
  const { id } = owner;
  shelve();
  check.want({ method: `${candidate}\n` }, () => ({
    method({ method }) {
      const before = owner.valid;
      owner = { id, valid: candidate };
      batch(() => {
        failure.value = null;
        learnMethod(id, candidate, method);
        const runs = state.runs
          .peek()
          .map((run) => (run.method === id ? { ...run, params: keptParams(run.params, before, candidate) } : run));
        const playhead = state.phase.peek() < 0 ? { cursor: Infinity, playing: false } : {};
        update({ methods: { ...state.methods.peek(), [id]: candidate }, runs, ...playhead });
      });
      shelve();
    },
    error(reply) {
      failure.value = reply;
    },
  }));
}

function begin(id: string, valid: string, draft?: Draft): void {
  [owner, draftId] = [{ id, valid }, draft?.id ?? newDraftId()];
  check.stop();
  failure.value = null;
  methodText.begin(draft?.text ?? valid);
  if (draft && draft.text !== valid) validate(draft.text);
}

let reloaded = opening.editedMethod !== "";

/** Keeps the text that of the edited method, until the function returned is called. */
export function followMethodDraft(): () => void {
  return effect(() => {
    const id = state.editedMethod.value;
    const valid = methodFile(id);
    untracked(() => {
      // The address lags the typing by a moment, so after a reload it is the draft that counts.
      const latest = reloaded ? methodShelf.drafts.value.find((draft) => draft.id === history.state?.draft) : undefined;
      reloaded = false;
      if (valid === undefined) update({ editedMethod: "" });
      else if (latest) {
        begin(id, latest.valid, latest);
        update({ methods: { ...state.methods.value, [id]: latest.valid } });
      } else if (id !== owner.id || valid !== owner.valid) begin(id, valid);
    });
  });
}

function freeId(name: string, text: string): string {
  const taken = (id: string) => id === AUTOMATIC || (methodFile(id) !== text && findMethod(id) !== undefined);
  let id = fileName(name);
  for (let n = 2; taken(id); n++) id = `${fileName(name)}-${n}`;
  return id;
}

const read = (method: string) => ask("method", { method, problem: problemField.peek() }, "method");

/** Runs a file in place of the active method, on another problem if it must. */
function adopt(name: string, text: string, { method, instead }: Replies["method"], params: Values = {}): string {
  const id = freeId(name, text);
  batch(() => {
    learnMethod(id, text, method);
    if (instead) openProblem(instead);
    update({ methods: { ...state.methods.peek(), [id]: text }, mapAxes: [], page: "", lesson: "" });
    changeRun({ method: id, params, printed: false });
    closeSheet();
  });
  if (instead) notice.value = `${method.short} does not apply to that problem, so here is one that it takes.`;
  return id;
}

function openEditor(id: string, draft?: Draft): void {
  begin(id, methodFile(id) ?? "", draft);
  update({ editedMethod: id, editing: false });
}

function complain(error: Error): void {
  notice.value = error.message;
}

/** A copy starts with the same values, so that the picture stays as it is. */
export function editMethod(id: string): void {
  if (methodFile(id) !== undefined) {
    update({ editedMethod: id, editing: false });
    return;
  }
  const params = Object.fromEntries(activeRun.peek()?.plan?.params.map(({ name, value }) => [name, value]) ?? []);
  read(id)
    .then(async ({ text }) => openEditor(adopt(COPY + id, text, await read(text), { ...params, ...activeSpec.peek().params })))
    .catch(complain);
}

export function newMethod(template: string): void {
  const text = TEMPLATES[template];
  read(text).then((reply) => openEditor(adopt("my-method", text, reply)), complain);
}

export function resumeMethod(draft: Draft): void {
  if (catalog.problems.some(({ id }) => id === draft.problem) && draft.problem !== state.problem.peek())
    openProblem(draft.problem);
  read(`${draft.valid}\n`).then((reply) => openEditor(adopt(draft.title, draft.valid, reply), draft), complain);
}

/** A file with a mistake opens in the editor, with its place marked, over a method that runs. */
export async function openMethod(name: string, text: string): Promise<void> {
  const reply = await read(`${text}\n`).catch(() => null);
  const [valid] = reply ? [text] : Object.values(TEMPLATES);
  const id = adopt(name, valid, reply ?? (await read(valid)));
  if (!reply || state.editedMethod.peek()) openEditor(id, { id: newDraftId(), title: name, text, problem: "", valid });
}

/** Adds the method that this is a copy of, with the same values where it has the same parameters. */
export function raceOriginal(): void {
  const [original, active, { params }] = [originalOf(owner.id), state.active.peek(), activeSpec.peek()];
  if (!original) return;
  batch(() => {
    pinRun(original.id);
    changeRun({
      params: Object.fromEntries(Object.entries(params).filter(([name]) => original.params.some((param) => param.name === name))),
    });
    update({ active });
  });
}
