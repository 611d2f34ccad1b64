import { clamp } from "../figure/vector";
import { dragging } from "../state/state";
import { IconButton } from "./Icon";
import { NumberField } from "./NumberField";
import { TeX } from "./TeX";

interface Props {
  name: string;
  tex: string;
  meaning: string;
  value: number;
  range: [number, number];
  log?: boolean;
  /** The stretch to shade, and its condition in words. */
  proved?: { from: number; to: number; condition: string; holds: boolean };
  /** Whether the user has set the value, and so can go back to the default. */
  isSet: boolean;
  onChange(value?: number): void;
}

function hold(): void {
  dragging.value = true;
  const ended = new AbortController();
  const release = () => {
    dragging.value = false;
    ended.abort();
  };
  for (const type of ["pointerup", "pointercancel", "blur"]) addEventListener(type, release, { signal: ended.signal });
}

export function Slider({ name, tex, meaning, value, range, log, proved, isSet, onChange }: Props) {
  // The track moves in round steps: hundredths of a decade, or a power of ten near a three-hundredth of the range.
  const warp = (v: number) => (log ? Math.log10(v) : v);
  const step = log ? 0.01 : 10 ** Math.round(Math.log10((range[1] - range[0]) / 300 || 1));
  const [lo, hi] = [Math.ceil(warp(range[0]) / step - 1e-6), Math.floor(warp(range[1]) / step + 1e-6)];
  const share = (v: number) => `${clamp((100 * (warp(v) / step - lo)) / (hi - lo), 0, 100) || 0}%`;
  const slide = (notch: number) => onChange(Number(log ? (10 ** (notch * step)).toPrecision(3) : (notch * step).toPrecision(12)));
  return (
    <div class={proved?.holds === false ? "slider unproved" : "slider"} data-slider={name}>
      <div class="slider-head">
        <span class="slider-name" title={proved ? `${meaning}; proved for ${proved.condition}` : meaning}>
          <TeX tex={tex} /> <span class="muted">{meaning}</span>
        </span>
        {isSet && <IconButton icon="undo" label={`Reset ${name}`} onClick={() => onChange()} />}
        <NumberField label={`${name} as a number`} value={value} onChange={onChange} />
      </div>
      <div class="track">
        <span class="rail">
          {proved && <span class="proved" style={{ left: share(proved.from), right: `calc(100% - ${share(proved.to)})` }} />}
        </span>
        <input
          type="range"
          aria-label={`${name} ${meaning}`.trim()}
          aria-valuetext={String(value)}
          min={lo}
          max={hi}
          value={clamp(Math.round(warp(value) / step), lo, hi) || 0}
          onInput={({ currentTarget }) => slide(currentTarget.valueAsNumber)}
          onPointerDown={hold}
        />
      </div>
    </div>
  );
}
