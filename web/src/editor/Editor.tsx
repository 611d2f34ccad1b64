// The editor of problems: a form beside the same document as YAML. It and its libraries load only when it is opened.
import { useEffect, useLayoutEffect } from "preact/hooks";
import { scene } from "../state/problem";
import { Code } from "./Code";
import { failure, followDraft, LARGEST_EDITED, newProblem, problemText, text, unsaved } from "./draft";
import { EditorBar } from "./EditorBar";
import { Form } from "./Form";
import { isQps, saveFile } from "./format";
import { followGrips } from "./grips";
import { PROBLEM } from "./language";
import { tree } from "./tree";

const save = () => saveFile(scene.peek()?.title ?? "", text.peek() ?? "");

export function Editor() {
  useLayoutEffect(followDraft, []);
  useEffect(followGrips, []);
  const source = text.value;
  return (
    <aside class="editor" aria-label="Editor">
      <EditorBar file={problemText} save={save}>
        <button type="button" onClick={newProblem}>
          New problem
        </button>
      </EditorBar>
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
          <Code
            label={`The problem as ${isQps(source) ? "QPS" : "YAML"}`}
            file={problemText}
            words={PROBLEM}
            failure={failure.value}
          />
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
