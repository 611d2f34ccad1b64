// A file's text, in CodeMirror.
import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Annotation, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import { catalog } from "../net/catalog";
import type { Failure } from "../net/protocol";
import { completions, language, type Vocabulary } from "./language";
import type { Undoable } from "./undoable";

const fromOutside = Annotation.define<boolean>();

/** Replaces only what differs, so that the cursor and the scroll stay where they are. */
function difference(old: string, next: string) {
  let [from, kept] = [0, 0];
  const shorter = Math.min(old.length, next.length);
  while (from < shorter && old[from] === next[from]) from++;
  while (kept < shorter - from && old[old.length - 1 - kept] === next[next.length - 1 - kept]) kept++;
  return { from, to: old.length - kept, insert: next.slice(from, next.length - kept) };
}

/** Underlines the word at the error's column, or else its whole line. */
function underline(doc: Text, failure: Failure | null): Diagnostic[] {
  if (!failure?.place?.line) return [];
  const { line: number, column, cause } = failure.place;
  const line = doc.line(Math.min(number, doc.lines));
  const from = column ? [...line.text].slice(0, column - 1).join("").length : line.text.search(/\S|$/);
  const length = column ? (/^([\p{L}\p{M}\d_.]+|.)/u.exec(line.text.slice(from))?.[0].length ?? 0) : line.length - from;
  return [{ from: line.from + from, to: line.from + from + length, severity: "error", message: cause }];
}

/** Left to itself, Chromium would keep a replaced selection's look in an inline style, which the content policy refuses. */
const typingOver = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const range = getSelection()?.getRangeAt(0);
    if (inputType !== "insertText" || data === null || !range || range.collapsed) return false;
    // A selection made a moment ago may not have reached the editor yet.
    const [anchor, head] = [
      view.posAtDOM(range.startContainer, range.startOffset),
      view.posAtDOM(range.endContainer, range.endOffset),
    ];
    if (view.state.selection.main.empty) view.dispatch({ selection: { anchor, head } });
    view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
    return true;
  },
});

interface Props {
  label: string;
  file: Undoable;
  words: Vocabulary;
  failure: Failure | null;
}

export function Code({ label, file, words, failure }: Props) {
  const [host, view] = [useRef<HTMLDivElement>(null), useRef<EditorView>(null)];
  const text = (file.text.value ?? "").replace(/\r\n?/g, "\n");
  useLayoutEffect(() => {
    const editor = new EditorView({
      parent: host.current ?? undefined,
      doc: text,
      extensions: [
        lineNumbers(),
        bracketMatching(),
        language(words),
        autocompletion({ override: [completions(words)], icons: false }),
        keymap.of([{ key: "Tab", run: acceptCompletion }, indentWithTab, ...defaultKeymap]),
        EditorView.lineWrapping,
        typingOver,
        EditorView.cspNonce.of(catalog.styleNonce),
        EditorView.contentAttributes.of({ "aria-label": label, "aria-describedby": "editor-verdict", tabindex: "0" }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((each) => each.annotation(fromOutside))) file.edit(state.doc.toString(), "text");
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [label]);
  useLayoutEffect(() => {
    const shown = view.current?.state.doc.toString() ?? text;
    if (shown === text) return;
    const changes = difference(shown, text);
    const selection = view.current?.hasFocus ? { anchor: changes.from + changes.insert.length } : undefined;
    view.current?.dispatch({ changes, selection, scrollIntoView: selection !== undefined, annotations: fromOutside.of(true) });
  }, [text]);
  useLayoutEffect(() => {
    view.current?.dispatch(setDiagnostics(view.current.state, underline(view.current.state.doc, failure)));
    view.current?.contentDOM.setAttribute("aria-invalid", String(failure !== null));
  }, [failure, label]);
  return <div class="source" ref={host} />;
}
