import { toggleTheme } from "../figure/theme";
import { scene } from "../state/problem";
import { state, update } from "../state/state";
import { Icon, IconButton } from "../ui/Icon";
import { showKeys } from "./Keys";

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
        onClick={() => update({ editing: !state.editing.value })}
      >
        Edit
      </button>
      <button type="button" aria-haspopup="dialog" onClick={() => update({ page: "tables" })}>
        Tables
      </button>
      <span class="spacer" />
      <button type="button" aria-label="Keys" title="Keys" onClick={showKeys}>
        ?
      </button>
      <IconButton icon="theme" label="Switch between light and dark" onClick={toggleTheme} />
    </header>
  );
}
