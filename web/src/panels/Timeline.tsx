import { computed } from "@preact/signals";
import { count } from "../figure/format";
import { canGoInward, toggleInward } from "../scene/camera";
import { beside } from "../state/anatomy";
import { endK, SPEEDS, seek, stepBy, togglePlay, wholeK } from "../state/playback";
import { state, update } from "../state/state";
import { Select } from "../ui/controls";
import { IconButton } from "../ui/Icon";

const kText = computed(() => count(wholeK.value));

function Scrubber() {
  return (
    <div class="track">
      <span class="rail" />
      <input
        type="range"
        aria-label="Step"
        min={0}
        max={endK.value}
        value={wholeK.value}
        onInput={({ currentTarget }) => seek(currentTarget.valueAsNumber)}
      />
    </div>
  );
}

export function Timeline() {
  const playing = state.playing.value;
  const speeds = [...new Set([...SPEEDS, state.speed.value])].sort((a, b) => a - b);
  return (
    <div class="timeline">
      <IconButton icon="first" label="To the start" onClick={() => seek(0)} />
      <IconButton icon="back" label="One step back" onClick={() => stepBy(-1)} />
      <IconButton icon={playing ? "pause" : "play"} label={playing ? "Pause" : "Play"} onClick={togglePlay} />
      <IconButton icon="forward" label="One step on" onClick={() => stepBy(1)} />
      <Scrubber />
      <span class="counter">
        <i>k</i> = <span data-k>{kText}</span>
      </span>
      {!beside.value.endsWith("only") && (
        <IconButton
          icon="inward"
          label="Follow the run inward"
          pressed={state.inward.value}
          disabled={!canGoInward.value && !state.inward.value}
          onClick={toggleInward}
        />
      )}
      <Select
        label="Speed"
        value={String(state.speed.value)}
        options={speeds.map((s) => [String(s), `${s}×`])}
        onChange={(s) => update({ speed: Number(s) })}
      />
    </div>
  );
}
