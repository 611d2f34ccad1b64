import { anatomy, movePhase, shownPhase } from "./anatomy";
import { controls, lesson, lessonStep } from "./focus";
import { lessonState } from "./lessonState";
import { state, update } from "./state";

export function goToStep(id: string, step: number, answer = 0): void {
  update(lessonState(id, step, answer));
}

export function answerQuestion(choice: number): void {
  goToStep(state.lesson.peek(), state.lessonStep.peek(), choice);
}

/** What a clicker does: through the phases if the step is about them, then the question, then the next step. */
export function turnPage(by: 1 | -1): void {
  const [id, at] = [lesson.peek()?.id ?? "", state.lessonStep.peek()];
  const phase = shownPhase.peek() + by;
  const aboutPhases = controls.peek()?.includes("phases") && shownPhase.peek() >= 0;
  if (aboutPhases && phase >= 0 && phase < (anatomy.peek()?.phases.length ?? 0)) movePhase(by);
  else if (lessonStep.peek()?.question && (state.answer.peek() === 0) === by > 0) answerQuestion(by > 0 ? -1 : 0);
  else goToStep(id, at + by);
}
