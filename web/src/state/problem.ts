// The problem on screen, as the server describes it.
import { computed, effect, signal } from "@preact/signals";
import { Job } from "../net/job";
import type { Scene, Values } from "../net/protocol";
import { notice, type RunSpec, state, update } from "./state";

/** The scene with the problem that it was asked for. The last good one stays while a new one is on its way. */
const loaded = signal<{ scene: Scene; problem: string; id: string; asked: string } | null>(null);

export const scene = computed(() => loaded.value?.scene ?? null);
export const problemError = signal("");

/** What goes into a request's problem field. Text is told from an id by holding a line break. */
export const problemField = computed(() => state.problem.value || `${state.source.value}\n`);

export const sceneIsCurrent = computed(() => loaded.value?.problem === problemField.value);

/** Vectors from runs fit a scene as long as this stays the same. */
export const layout = computed(() => `${loaded.value?.id}|${scene.value?.coordinates.map((c) => `${c.index}${c.name}`).join()}`);

/** Tells pictures apart: it changes with the problem and the axes, and not with a slider. */
export const pictureKey = computed(() => `${layout.value}|${scene.value?.axes.join()}`);

export function sliderParams(sliders: Values): Values {
  return Object.fromEntries(Object.entries(sliders).map(([name, value]) => [`problem.${name}`, value]));
}

export const methodFile = (id: string) => (Object.hasOwn(state.methods.value, id) ? state.methods.value[id] : undefined);

/** What goes into a request's method field. */
export const methodField = (id: string) => (methodFile(id) === undefined ? id : `${methodFile(id)}\n`);

/** The fields that every request about one run shares. */
export function runRequest(spec: RunSpec, sliders = state.sliders.value, start = state.start.value) {
  return {
    problem: problemField.value,
    method: methodField(spec.method),
    params: { ...spec.params, ...sliderParams(sliders) },
    printed: spec.printed,
    start,
    stop: state.paperStop.value ? "paper" : "residual",
    tol: state.tol.value,
    maxIter: state.maxIter.value,
    coords: scene.value?.coordinates.map(({ index }) => index),
  };
}

/** The start, with the coordinates that the user has moved. */
export const startPoint = computed(() => {
  const moved = new Map(Object.entries(state.start.value));
  return scene.value?.coordinates.map(({ name }, i) => moved.get(name) ?? scene.value?.start[i] ?? 0) ?? [];
});

/** Set once 3-D turns out not to work in this browser. The state keeps its three axes, and the first two are shown. */
export const noWebGL = signal(false);

export function followProblem(): void {
  const job = new Job("scene");
  const flattened = signal({ of: "", axes: [] as string[] });
  const asked = computed(() => `${problemField.value}|${state.axes.value}`);
  effect(() => {
    const s = scene.value;
    if (noWebGL.value && s?.axes.length === 3 && loaded.peek()?.asked === asked.value) {
      flattened.value = { of: asked.value, axes: s.axes.slice(0, 2).map((at) => s.coordinates[at].name) };
    }
  });
  effect(() => {
    const [problem, id, of] = [problemField.value, state.problem.value, asked.value];
    const axes = flattened.value.of === of ? flattened.value.axes : state.axes.value;
    job.want({ problem, params: sliderParams(state.sliders.value), axes }, () => ({
      scene(described) {
        problemError.value = "";
        if (described.warnings && loaded.peek()?.problem !== problem) notice.value = described.warnings.join(" ");
        loaded.value = { scene: described, problem, id, asked: of };
      },
      error({ message }) {
        if (axes.length > 0 && message.includes("axes")) {
          notice.value = message;
          update({ axes: [] });
        } else {
          problemError.value = message;
        }
      },
    }));
  });
}
