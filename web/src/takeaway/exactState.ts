import { AUTOMATIC } from "../net/catalog";
import { restingCamera } from "../scene/camera";
import { runs } from "../state/runs";
import { type State, snapshot } from "../state/state";

/** The screen as it is now, with the view and every default written out, so that a later release shows the same. */
export function exactState(): State {
  const now = snapshot();
  const pinned = now.runs.map((spec, i) => {
    const plan = runs.peek()[i]?.plan;
    const used =
      spec.method === AUTOMATIC || plan?.method !== spec.method ? [] : plan.params.map(({ name, value }) => [name, value]);
    return { ...spec, params: { ...Object.fromEntries(used), ...spec.params } };
  });
  return { ...now, runs: pinned, camera: restingCamera.peek(), page: "", presenting: false };
}
