import { signal, useSignalEffect } from "@preact/signals";
import { catalog } from "../net/catalog";
import { controls, lesson, lessonStep } from "../state/focus";
import { goToStep } from "../state/lesson";
import { following } from "../state/mirroring";
import { state, update } from "../state/state";
import { Dialog } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { Prose } from "../ui/Prose";
import { recall, remember } from "../ui/storage";
import { Question } from "./Question";

const invited = signal(recall("visited") === null);
remember("visited", "1");

/** One line on a first visit, until a lesson has been opened. */
export function Invitation() {
  useSignalEffect(() => {
    if (lesson.value) invited.value = false;
  });
  if (!invited.value || controls.value || following.value) return null;
  return (
    <button type="button" class="link invitation" onClick={() => goToStep("why-it-converges", 0)}>
      New here? See in five minutes why this converges
    </button>
  );
}

export function Lessons() {
  return (
    <Dialog title="Lessons" onClose={() => update({ page: "" })} narrow>
      <ol class="lesson-list">
        {catalog.lessons.map(({ id, title, summary }, i) => (
          <li key={id}>
            <button type="button" class="card" onClick={() => goToStep(id, 0)}>
              <strong>
                {i + 1}. {title}
              </strong>
              <span>{summary}</span>
            </button>
          </li>
        ))}
      </ol>
    </Dialog>
  );
}

export function LessonText() {
  const [current, step] = [lesson.value, lessonStep.value];
  if (!current || !step) return null;
  return (
    <section class="lesson" aria-label="Lesson" aria-live="polite">
      <h2>{current.title}</h2>
      {state.answer.value === 0 && <Prose text={step.text} />}
      {step.question && <Question {...step.question} />}
    </section>
  );
}

export function LessonPager() {
  const [current, at] = [lesson.value, state.lessonStep.value];
  if (!current) return null;
  const nextLesson = catalog.lessons[catalog.lessons.indexOf(current) + 1];
  const last = at === current.steps.length - 1;
  const leave = () => update({ lesson: "", lessonStep: 0, answer: 0 });
  const next = () => (!last ? goToStep(current.id, at + 1) : nextLesson ? goToStep(nextLesson.id, 0) : leave());
  return (
    <nav class="row pager" aria-label="Steps of the lesson">
      <button
        type="button"
        disabled={at === 0 && state.answer.value === 0}
        onClick={() => goToStep(current.id, state.answer.value === 0 ? at - 1 : at)}
      >
        Back
      </button>
      <button type="button" class="primary" onClick={next}>
        {!last ? "Next" : nextLesson ? "Next lesson" : "Finish"}
      </button>
      <span class="muted" data-part>
        {at + 1} of {current.steps.length}
      </span>
      <span class="spacer" />
      <IconButton icon="close" label="Leave the lesson and explore from here" onClick={leave} />
    </nav>
  );
}
