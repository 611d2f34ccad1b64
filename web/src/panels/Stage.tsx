// The middle of the screen: the scene, what stands beside it, and the timeline.
import { computed } from "@preact/signals";
import { drawCoordinates } from "../charts/coordinates";
import { Figure } from "../figure/Figure";
import { plainSymbol } from "../figure/lettering";
import type { Scene } from "../net/protocol";
import { fit, zoomBy } from "../scene/camera";
import { drawFlatScene } from "../scene/flat";
import { levelsOnOffer } from "../scene/levels";
import { drawNetwork, zoomNetwork } from "../scene/network";
import { drawPlane } from "../scene/plane";
import { drawSpatialScene } from "../scene/spatial";
import { beside, planeAside } from "../state/anatomy";
import { lesson, runsHidden } from "../state/focus";
import { hasLimits, liftLimits } from "../state/limits";
import { following } from "../state/mirroring";
import { noWebGL, problemError, scene } from "../state/problem";
import { activeRun } from "../state/runs";
import { state, update } from "../state/state";
import { Check, Segmented, Select } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { LinkCard } from "./LinkCard";
import { Timeline } from "./Timeline";
import { ToolReading } from "./Tools";

const axisNames = (s: Scene) => s.axes.map((at) => s.coordinates[at]?.name ?? "k");
const sceneShown = computed(() => !beside.value.endsWith("only"));
const setAxes = (axes: string[]) => update({ axes, camera: null, points: [] });

function AxisPicker({ s, axis }: { s: Scene; axis: number }) {
  const names = axisNames(s);
  const label = ["First axis", "Second axis", "Third axis"][axis];
  // Choosing a coordinate that is already shown swaps the two.
  const choose = (name: string) => setAxes(names.map((other, i) => (i === axis ? name : other === name ? names[axis] : other)));
  if (s.coordinates.length === s.variables + s.multipliers) {
    return (
      <Select
        label={label}
        value={names[axis]}
        options={s.coordinates.map(({ name }) => [name, plainSymbol(name)])}
        onChange={choose}
      />
    );
  }
  return (
    <input
      class="number"
      type="text"
      aria-label={label}
      title={`${label}: type any coordinate`}
      value={names[axis]}
      onChange={({ currentTarget }) => choose(currentTarget.value.trim())}
    />
  );
}

export function Dimensions() {
  const s = scene.value;
  if (!s || !sceneShown.value || s.coordinates.length <= 2 || noWebGL.value) return null;
  const names = axisNames(s);
  const unused = s.coordinates.filter(({ name }) => !names.includes(name));
  const spare = (unused.find(({ kind }) => kind !== "slack") ?? unused[0])?.name;
  return (
    <Segmented
      label="Dimensions"
      value={String(names.length)}
      options={[
        ["2", "2-D"],
        ["3", "3-D"],
      ]}
      onChange={(d) => d !== String(names.length) && setAxes(d === "2" ? names.slice(0, 2) : [...names, spare])}
    />
  );
}

const VIEWS = [
  ["nothing", "scene alone"],
  ["plane", "+ step's plane"],
  ["coordinates", "+ coordinates"],
  ["network", "+ network"],
  ["planeonly", "plane alone"],
  ["networkonly", "network alone"],
] as const;

function Toolbar({ s }: { s: Scene }) {
  const views = VIEWS.filter(([view]) => s.network || !view.startsWith("network"));
  const onlyRoads = beside.value === "networkonly";
  const zoom = onlyRoads ? zoomNetwork : zoomBy;
  return (
    <div class="toolbar">
      <Dimensions />
      {sceneShown.value && s.coordinates.length > 2 && s.axes.map((_, axis) => <AxisPicker key={axis} s={s} axis={axis} />)}
      {!s.network?.compact && (
        <Select label="Beside the scene" value={beside.value} options={views} onChange={(choice) => update({ beside: choice })} />
      )}
      {onlyRoads && !s.network?.picture && !hasLimits.value && <span class="muted hint">Click a road to limit it</span>}
      <span class="spacer" />
      {beside.value.startsWith("network") && hasLimits.value && (
        <>
          <Check label="change" flag={state.hideChange} hides />
          <button type="button" title="Lift every limit that you have set" onClick={liftLimits}>
            Restore all
          </button>
        </>
      )}
      {sceneShown.value && <Check label="field" flag={state.hideField} hides />}
      {sceneShown.value && levelsOnOffer.value && <Check label="levels" flag={state.hideLevels} hides />}
      {sceneShown.value && <Check label="predictors" flag={state.hidePredictors} hides />}
      {beside.value !== "planeonly" && (
        <>
          <IconButton icon="minus" label="Zoom out" onClick={() => zoom(1.4)} />
          <IconButton icon="plus" label="Zoom in" onClick={() => zoom(1 / 1.4)} />
          <button type="button" title="Fit everything in view" onClick={onlyRoads ? () => update({ networkCamera: null }) : fit}>
            Fit
          </button>
        </>
      )}
    </div>
  );
}

function Warnings() {
  const run = activeRun.value;
  const error = problemError.value || run?.error;
  const lines = [
    ...(runsHidden.value ? [] : (run?.plan?.unmet ?? [])),
    ...(noWebGL.value ? ["This browser has no WebGL, so 3-D is shown as 2-D views. Choose the two axes above."] : []),
  ];
  return (
    <div class="warnings" role="status">
      {error ? <p class="error">{error}</p> : lines.map((line) => <p key={line}>{line}</p>)}
    </div>
  );
}

function sceneLabel(s: Scene): string {
  return `${s.title}, seen along ${axisNames(s).join(" and ")}. Arrow keys move the tool or the start, or with Shift the view; plus and minus zoom.`;
}

export const StepPlane = () => (
  <Figure name="plane" label="The step's own plane, with the ball around the solution and the cut" draw={drawPlane} />
);

export function Stage({ tools = true, caption = true }: { tools?: boolean; caption?: boolean }) {
  const s = scene.value;
  return (
    <main class="stage">
      {caption && (
        <p class="caption" title={s?.description}>
          {s?.description}
        </p>
      )}
      {s && tools && <Toolbar s={s} />}
      {sceneShown.value && <ToolReading />}
      <div class="views" data-beside={beside.value}>
        <div class="scene">
          {s && sceneShown.value && (
            <Figure
              name="scene"
              label={sceneLabel(s)}
              draw={s.axes.length === 3 ? drawSpatialScene : drawFlatScene}
              interactive
            />
          )}
          {lesson.value && !tools && sceneShown.value && state.camera.value && !following.value && (
            <button type="button" class="reset-view" onClick={() => update({ camera: null })}>
              Reset the view
            </button>
          )}
          <Warnings />
        </div>
        {beside.value.startsWith("plane") && !planeAside.value && <StepPlane />}
        {beside.value.startsWith("network") && (
          <Figure
            name="network"
            label="The road network: width shows flow, and colour congestion. The Links tab lists the same, and sets limits."
            draw={drawNetwork}
          />
        )}
        {beside.value.startsWith("network") && <LinkCard />}
        {beside.value === "coordinates" && (
          <Figure name="coordinates" label="Every coordinate against the step" draw={drawCoordinates} />
        )}
      </div>
      {!runsHidden.value && <Timeline />}
    </main>
  );
}
