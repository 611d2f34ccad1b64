// A room's answers to a lesson's question.
import { computed, signal } from "@preact/signals";
import { send } from "../net/socket";
import { recall, remember } from "../ui/storage";
import { lessonStep } from "./focus";
import { notice, state } from "./state";

/** Names the question on screen, if there is one. */
export const questionKey = computed(() => (lessonStep.value?.question ? `${state.lesson.value}/${state.lessonStep.value}` : ""));

/** The votes for each choice. A follower learns them only once the answer is shown. */
export const tally = signal<number[]>([]);

const cast = signal({ question: "", choice: 0 });

/** Counted from 1, or 0 for none. */
export const ownVote = computed(() => (cast.value.question === questionKey.value ? cast.value.choice : 0));

export function forgetVote(): void {
  cast.value = { question: "", choice: 0 };
}

let voter = "";

export function vote(choice: number): void {
  // A random number makes a reload or a second tab the same voter.
  voter ||= recall("voter") ?? crypto.getRandomValues(new Uint32Array(3)).join("");
  remember("voter", voter);
  const question = questionKey.peek();
  const sent = send({ type: "vote", question, choice, voter });
  if (sent) cast.value = { question, choice };
  else notice.value = "There is no connection, so your answer was not counted.";
}
