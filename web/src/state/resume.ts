// A restarted server has a new token, and so its link may open in a new tab. That tab takes up the presenter's last screen.
import { recall, remember } from "../ui/storage";

interface Screen {
  /** What the printed link opened. Another command line is another lecture. */
  printed: string;
  fragment: string;
  time: number;
}

const KEY = `resume${location.pathname}`;
const FRESH_MS = 20 * 60_000;

export function leaveScreen(printed: string, fragment: string): void {
  remember(KEY, JSON.stringify({ printed, fragment, time: Date.now() } satisfies Screen));
}

export function forgetScreen(): void {
  remember(KEY, "");
}

export function screenLeftFor(printed: string): string | undefined {
  try {
    const left: Screen = JSON.parse(recall(KEY) ?? "");
    return left.printed === printed && Date.now() - left.time < FRESH_MS ? left.fragment : undefined;
  } catch {
    return undefined;
  }
}
