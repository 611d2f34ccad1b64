import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { update } from "../state/state";
import { IconButton } from "../ui/Icon";
import { pickFiles } from "./files";
import type { Undoable } from "./undoable";

/** The buttons that both editors have, and their keys. */
export function EditorBar({ file, save, children }: { file: Undoable; save(): void; children: ComponentChildren }) {
  const bar = useRef<HTMLDivElement>(null);
  useEffect(() => {
    bar.current?.scrollIntoView({ block: "nearest" }); // on a phone, the button that opened it may be far away
    const shortcuts = (event: KeyboardEvent) => {
      const action = { z: event.shiftKey ? file.redo : file.undo, y: file.redo, s: save }[event.key.toLowerCase()];
      if (!action || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      action();
    };
    addEventListener("keydown", shortcuts);
    return () => removeEventListener("keydown", shortcuts);
  }, []);
  return (
    <div class="row" ref={bar}>
      <button type="button" class="primary" onClick={() => update({ editing: false, editedMethod: "" })}>
        Done
      </button>
      <IconButton icon="undo" label="Undo" onClick={file.undo} disabled={file.past.value.length === 0} />
      <IconButton icon="redo" label="Redo" onClick={file.redo} disabled={file.future.value.length === 0} />
      <span class="spacer" />
      {children}
      <button type="button" onClick={pickFiles}>
        Open…
      </button>
      <button type="button" onClick={save}>
        Save
      </button>
    </div>
  );
}
