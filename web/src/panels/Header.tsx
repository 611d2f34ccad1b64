import { toggleTheme } from "../figure/theme";
import { togglePresenting } from "../state/present";
import { scene } from "../state/problem";
import { state, update } from "../state/state";
import { Icon, IconButton } from "../ui/Icon";
import { showKeys } from "./Keys";
import { RoomStatus } from "./Room";
import { openSheet } from "./sheet";

export function Header() {
  return (
    <header class="header">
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
      <button
        type="button"
        aria-label="Edit this problem"
        title="Edit this problem"
        aria-pressed={state.editing.value}
        onClick={() => update({ editing: !state.editing.value, lesson: "" })}
      >
        Edit
      </button>
      <button type="button" aria-haspopup="dialog" onClick={() => update({ page: "lessons" })}>
        Lessons
      </button>
      <button type="button" aria-haspopup="dialog" onClick={() => update({ page: "tables" })}>
        Tables
      </button>
      <span class="spacer" />
      <RoomStatus />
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
    </header>
  );
}
