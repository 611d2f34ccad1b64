import { batch, signal } from "@preact/signals";
import { dragging } from "../state/state";

/** A text with its undo history, which a form, a drag and the text editor all write to. */
export class Undoable {
  readonly text = signal<string | null>(null);
  readonly past = signal<string[]>([]);
  readonly future = signal<string[]>([]);
  private lastEdit = { group: "", time: 0 };

  constructor(private readonly changed: (text: string) => void) {}

  begin(initial: string): void {
    this.text.value = initial;
    this.past.value = this.future.value = [];
  }

  /** Edits of one group that follow each other closely are undone together. */
  readonly edit = (next: string, group: string): void => {
    const now = this.text.peek();
    if (now === null || next === now) return;
    const continues = group === this.lastEdit.group && (dragging.peek() || performance.now() - this.lastEdit.time < 800);
    this.lastEdit = { group, time: performance.now() };
    batch(() => {
      if (!continues) this.past.value = [...this.past.peek().slice(-200), now];
      this.future.value = [];
      this.text.value = next;
    });
    this.changed(next);
  };

  readonly endGroup = (): void => {
    this.lastEdit = { group: "", time: 0 };
  };

  readonly undo = () => this.travel(this.past, this.future);
  readonly redo = () => this.travel(this.future, this.past);

  private travel(from: typeof this.past, to: typeof this.past): void {
    const [target, now] = [from.peek().at(-1), this.text.peek()];
    if (target === undefined || now === null) return;
    this.endGroup();
    batch(() => {
      from.value = from.peek().slice(0, -1);
      to.value = [...to.peek(), now];
      this.text.value = target;
    });
    this.changed(target);
  }
}
