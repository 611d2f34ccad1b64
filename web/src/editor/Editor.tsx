// The editor: a form beside the same document as YAML. It and the YAML library load only when it is opened.
import { useEffect, useRef } from "preact/hooks";
import { scene } from "../state/problem";
import { update } from "../state/state";
import { IconButton } from "../ui/Icon";
import { edit, failure, future, LARGEST_EDITED, newProblem, past, redo, text, undo, unsaved } from "./draft";
import { Form } from "./Form";
import { pickFiles } from "./files";
import { isQps, saveProblem } from "./format";
import { followGrips } from "./grips";
import { tree } from "./tree";

function Source({ source }: { source: string }) {
  const gutter = useRef<HTMLDivElement>(null);
  const line = failure.value?.place?.line;
  const numbers = Array.from({ length: source.split("\n").length }, (_, i) => i + 1).join("\n");
  return (
    <div class="source">
      <div class="gutter" aria-hidden="true">
        <div ref={gutter}>
          {line && <div class="wrong-line" style={{ top: `${(line - 1) * 1.5}em` }} />}
          {numbers}
        </div>
      </div>
      <textarea
        aria-label={`The problem as ${isQps(source) ? "QPS" : "YAML"}`}
        aria-invalid={failure.value !== null}
        aria-describedby="editor-verdict"
        spellcheck={false}
        autocapitalize="off"
        wrap="off"
        value={source}
        onInput={({ currentTarget }) => edit(currentTarget.value, "yaml")}
        onScroll={({ currentTarget }) => gutter.current?.style.setProperty("translate", `0 ${-currentTarget.scrollTop}px`)}
      />
    </div>
  );
}

function save(): void {
  saveProblem(scene.peek()?.title ?? "", text.peek() ?? "");
}

function shortcuts(event: KeyboardEvent): void {
  const action = { z: event.shiftKey ? redo : undo, y: redo, s: save }[event.key.toLowerCase()];
  if (!action || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  action();
}

export function Editor() {
  useEffect(followGrips, []);
  useEffect(() => {
    addEventListener("keydown", shortcuts);
    return () => removeEventListener("keydown", shortcuts);
  }, []);
  const source = text.value;
  return (
    <aside class="editor" aria-label="Editor">
      <div class="row">
        <button type="button" class="primary" onClick={() => update({ editing: false })}>
          Done
        </button>
        <IconButton icon="undo" label="Undo" onClick={undo} disabled={past.value.length === 0} />
        <IconButton icon="redo" label="Redo" onClick={redo} disabled={future.value.length === 0} />
        <span class="spacer" />
        <button type="button" onClick={newProblem}>
          New problem
        </button>
        <button type="button" onClick={pickFiles}>
          Open…
        </button>
        <button type="button" onClick={save}>
          Save
        </button>
      </div>
      {source !== null && source.length > LARGEST_EDITED && (
        <p>This file is too large to edit here. Save it, and use a text editor.</p>
      )}
      {source !== null && source.length <= LARGEST_EDITED && (
        <div class="halves">
          {!isQps(source) && (
            <div class="form">
              {tree.value ? (
                <Form />
              ) : (
                <p class="muted">The form shows a short document that is valid YAML. Go on in the text.</p>
              )}
            </div>
          )}
          <Source source={source} />
        </div>
      )}
      <p id="editor-verdict" class={failure.value ? "error" : "muted"} role="status">
        {failure.value?.message ??
          (tree.value ? "Valid. In 2-D, drag the square handles to move a set, a kink or a constraint." : "Valid.")}
        {unsaved.value && " The browser has no room for this draft, so save it as a file."}
      </p>
    </aside>
  );
}
