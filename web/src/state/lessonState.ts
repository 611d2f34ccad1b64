import { catalog } from "../net/catalog";
import type { LessonSetting, LessonStep } from "../net/protocol";
import { BESIDE, freshState, type State, TOOLS } from "./state";

/** A step's question, once answered, has a setting of its own. */
export const settingOf = (step: LessonStep, answer: number): LessonSetting => (answer !== 0 && step.question?.then) || step;

/** Returns the state in which a step of a lesson opens, or nothing if there is no such step. */
export function lessonState(lesson: string, lessonStep: number, answer: number): Partial<State> {
  const step = catalog.lessons.find(({ id }) => id === lesson)?.steps[lessonStep];
  if (!step) return {};
  const { problem, source, runs, sliders, start, view } = settingOf(step, answer);
  const { embed: _embed, presenting: _presenting, ...fresh } = freshState(problem);
  const paused = view.k !== null || view.phase >= 0 || view.hide.includes("runs");
  return {
    ...fresh,
    ...{ lesson, lessonStep, answer, source, sliders, start, active: runs.length - 1 },
    runs: runs.map(({ method, source, params, printed }, i) => ({
      method: source ? `lesson-${i + 1}` : method,
      params,
      printed,
    })),
    methods: Object.fromEntries(runs.flatMap(({ source }, i) => (source ? [[`lesson-${i + 1}`, source]] : []))),
    ...{ axes: view.axes, mapAxes: view.map, parts: view.parts, phase: view.phase },
    beside: BESIDE.find((choice) => choice === view.beside) ?? "auto",
    tool: TOOLS.find((choice) => choice === view.tool) ?? "",
    points: view.points,
    hideField: view.hide.includes("field"),
    hideLevels: view.hide.includes("levels"),
    average: view.average,
    hidePredictors: view.hide.includes("predictors"),
    ...(paused ? { playing: false, cursor: view.k === -1 ? Infinity : (view.k ?? 0) } : {}),
  };
}
