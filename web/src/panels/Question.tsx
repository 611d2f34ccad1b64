import { counted } from "../figure/format";
import type { LessonStep } from "../net/protocol";
import { answerQuestion } from "../state/lesson";
import { following } from "../state/mirroring";
import { room } from "../state/room";
import { state } from "../state/state";
import { ownVote, tally, vote } from "../state/votes";
import { Inline } from "../ui/Prose";

type Asked = NonNullable<LessonStep["question"]>;

const votes = () => tally.value.reduce((sum, count) => sum + count, 0);

/** A follower's choice is a vote, and the screen waits for the presenter. */
function Choices({ choices }: Asked) {
  const voting = following.value;
  return (
    <>
      {choices.map((choice, i) => (
        <button
          key={i}
          type="button"
          aria-pressed={voting ? ownVote.value === i + 1 : undefined}
          onClick={() => (voting ? vote : answerQuestion)(i + 1)}
        >
          <Inline text={choice} />
        </button>
      ))}
      {voting && ownVote.value > 0 && <p class="muted small">Sent. You can change it until the answer is shown.</p>}
      {room.value?.presenter && votes() > 0 && (
        <p class="muted" data-votes>
          {counted(votes(), "answer")} so far
        </p>
      )}
    </>
  );
}

function Tally({ choices, answer }: Asked) {
  if (votes() === 0 || !(following.value || room.value?.presenter)) return null;
  return (
    <ul class="tally" aria-label="The room's answers">
      {choices.map((choice, i) => (
        <li
          key={i}
          class={i === answer ? "right" : ""}
          style={{ backgroundSize: `${(100 * (tally.value[i] ?? 0)) / votes()}% 100%` }}
        >
          <span>
            <Inline text={choice} />
          </span>
          <strong>{tally.value[i] ?? 0}</strong>
        </li>
      ))}
    </ul>
  );
}

function Answer(asked: Asked) {
  const { choices, answer, explain } = asked;
  const chosen = following.value ? ownVote.value : state.answer.value;
  return (
    <>
      <Tally {...asked} />
      <p>
        {chosen > 0 && (
          <strong class={chosen === answer + 1 ? "right" : "error"}>{chosen === answer + 1 ? "Right. " : "Not so. "}</strong>
        )}
        <strong>
          <Inline text={choices[answer]} />.
        </strong>{" "}
        <Inline text={explain} />
      </p>
    </>
  );
}

export function Question(asked: Asked) {
  return (
    <div class="question">
      <p>
        <strong>Predict.</strong> <Inline text={asked.ask} />
      </p>
      {state.answer.value === 0 ? <Choices {...asked} /> : <Answer {...asked} />}
    </div>
  );
}
