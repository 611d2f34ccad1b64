import { useEffect, useState } from "preact/hooks";
import { toggleTheme } from "../figure/theme";
import { togglePresenting } from "../state/present";
import { scene } from "../state/problem";
import { room } from "../state/room";
import { state, update } from "../state/state";
import { Icon, IconButton } from "../ui/Icon";
import { showKeys } from "./Keys";
import { RoomStatus, RoomTrouble } from "./Room";
import { openSheet } from "./sheet";

export function Header() {
  const [open, setOpen] = useState(false);
  // On a phone the actions are a menu, which closes at the next click anywhere.
  useEffect(() => {
    const close = () => setOpen(false);
    if (open) addEventListener("click", close);
    return () => removeEventListener("click", close);
  }, [open]);
  return (
    <header class="header" data-visitor={room.value?.presenter === false}>
      <h1>Fejér</h1>
      <button
        type="button"
        class="problem-button"
        aria-haspopup="dialog"
        title="Choose a problem"
        onClick={() => update({ page: "gallery" })}
      >
        <span>{scene.value?.title ?? "Problem"}</span> <Icon name="down" />
      </button>
      <button type="button" class="icon-button menu-button" aria-label="Menu" aria-expanded={open} onClick={() => setOpen(!open)}>
        <Icon name="menu" />
      </button>
      <div class="actions" data-open={open}>
        <button
          type="button"
          aria-label="Edit this problem"
          title="Edit this problem"
          aria-pressed={state.editing.value}
          onClick={() => update({ editing: !state.editing.value, editedMethod: "", lesson: "" })}
        >
          Edit
        </button>
        <button type="button" aria-haspopup="dialog" onClick={() => update({ page: "lessons" })}>
          Lessons
        </button>
        <button type="button" aria-haspopup="dialog" onClick={() => update({ page: "tables" })}>
          Tables
        </button>
      </div>
      <span class="spacer" />
      <RoomStatus />
      <div class="actions" data-open={open}>
        <button type="button" aria-haspopup="dialog" onClick={() => openSheet("share")}>
          Share
        </button>
        <button type="button" aria-haspopup="dialog" onClick={() => openSheet("export")}>
          Export
        </button>
        <button type="button" onClick={togglePresenting}>
          Present
        </button>
        <button type="button" aria-label="Keys" title="Keys" onClick={showKeys}>
          ?
        </button>
        <IconButton icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
      </div>
      <RoomTrouble />
    </header>
  );
}
