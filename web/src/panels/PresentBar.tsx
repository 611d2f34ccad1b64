import { lesson } from "../state/focus";
import { togglePresenting } from "../state/present";
import { scene } from "../state/problem";
import { state, update } from "../state/state";
import { Select } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { showKeys } from "./Keys";
import { RoomStatus, RoomTrouble } from "./Room";
import { Dimensions } from "./Stage";

const PANELS = [
  ["step", "Sliders"],
  ["guarantee", "Guarantee"],
  ["race", "Race"],
  ["map", "Map"],
  ["links", "Links"],
] as const;

export function PresentBar() {
  const panels = PANELS.filter(([tab]) => tab !== "links" || scene.value?.network);
  return (
    <header class="header">
      <h1>
        <button type="button" class="link" title="Choose a problem" onClick={() => update({ page: "gallery" })}>
          {scene.value?.title}
        </button>
      </h1>
      <span class="spacer" />
      <RoomStatus withAddress />
      {!lesson.value && <Dimensions />}
      {!lesson.value && (
        <Select label="Panel" value={state.tab.value} options={panels} onChange={(tab) => update({ tab, phase: -1 })} />
      )}
      <button type="button" aria-haspopup="dialog" onClick={() => update({ page: "lessons" })}>
        Lessons
      </button>
      <button type="button" aria-label="Keys" onClick={showKeys}>
        ?
      </button>
      <IconButton icon="close" label="Stop presenting" onClick={togglePresenting} />
      <RoomTrouble />
    </header>
  );
}
