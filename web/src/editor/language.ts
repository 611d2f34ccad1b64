// Highlighting, indentation and completion, for problem files and method files. Both are YAML that holds formulas.
import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { HighlightStyle, indentService, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

export interface Vocabulary {
  keys: string;
  /** The names that have a meaning already, each with a word on it. */
  names: Record<string, string>;
}

const FUNCTIONS = Object.fromEntries(
  "sin cos tan asin acos atan sinh cosh tanh exp log log1p sqrt abs sign min max".split(" ").map((name) => [name, "function"]),
);
const all = (names: string, detail: string) => Object.fromEntries(names.split(" ").map((name) => [name, detail]));

export const PROBLEM: Vocabulary = {
  keys: `format title description sliders value min max label blocks name size set type lower upper radius center sum normal offset
    matrix rhs vertices term weight operator formulas minimize maximize map start constraints lambda show axes ranges labels method params`,
  names: {
    ...FUNCTIONS,
    ...all("free orthant box ball simplex halfspace affine polygon l1ball", "set"),
    ...all("l1 l2 hinge", "term"),
    identity: "matrix",
  },
};

export const METHOD: Vocabulary = {
  keys: "format method short source summary blocks needs params value proved meaning slider memory step distance promise cut normal level phases trail",
  names: {
    ...FUNCTIONS,
    ...all("w x y lambda", "the current point"),
    ...all("w_next x_next y_next lambda_next", "the next point"),
    ...all("w_star x_star y_star lambda_star", "a solution"),
    ...all("A B b", "the coupling"),
    ...all("coupling consensus simplices", "a need"),
    k: "the steps so far",
    L: "the Lipschitz constant of Q",
    normA: "the coupling's norm",
    mass: "the largest sum of a simplex",
    F: "F(x): the operator",
    Q: "Q(w): the operator with the coupling",
    P: "P(u), P(u, t): the projection, or the proximal map",
    J: "J(u, t): the resolvent",
    solve: "solve(u, lam, beta, r): a block's subproblem",
    mirror: "mirror(x, g): a multiplicative step",
    dot: "dot(u, v)",
    norm: "norm(u)",
    KL: "KL(u, v): the Kullback–Leibler divergence",
  },
};

const KEYWORD = /^(while|if|elif|else)\b/;
const PROSE = /^(title|description|label|method|short|source|summary|meaning|say):/;

function tokens({ names }: Vocabulary) {
  return StreamLanguage.define({
    languageData: { commentTokens: { line: "#" } },
    startState: () => ({ prose: false }),
    token(stream, line) {
      if (stream.sol()) line.prose = false;
      if (stream.eatSpace()) return null;
      if (stream.match(/^#.*/)) return "comment";
      if (line.prose && stream.match(/^\S+/)) return null;
      if (stream.match(KEYWORD)) return "keyword";
      line.prose = Boolean(stream.match(PROSE, false));
      if (!/^\s*(while|if|elif)\b/.test(stream.string) && stream.match(/^[\p{L}_][\p{L}\d_]*(?=:(\s|$))/u)) return "propertyName";
      if (stream.match(/^[\p{L}_][\p{L}\d_]*/u)) return Object.hasOwn(names, stream.current()) ? "atom" : null;
      if (stream.match(/^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/i)) return "number";
      stream.next();
      return null;
    },
  });
}

const highlighting = HighlightStyle.define([
  { tag: tags.comment, class: "code-comment" },
  { tag: [tags.propertyName, tags.keyword], class: "code-key" },
  { tag: tags.atom, class: "code-name" },
  { tag: tags.number, class: "code-number" },
]);

/** A new line goes under the one before, and further in after a line that opens a block. */
const indentation = indentService.of((context, position) => {
  const before = position > 0 ? context.lineAt(position - (context.simulatedBreak === position ? 0 : 1), -1).text : "";
  return (/^[\s-]*/.exec(before)?.[0].length ?? 0) + (/(:|:\s+[|>])\s*(#.*)?$/.test(before) ? 2 : 0);
});

/** It waits for two letters, as most names in a formula are one, and Enter after such a name must end the line. */
export function completions({ keys, names }: Vocabulary) {
  return (context: CompletionContext): CompletionResult | null => {
    const word = context.matchBefore(/[\p{L}_][\p{L}\d_]*/u);
    const before = context.matchBefore(/.*/)?.text.trimStart() ?? "";
    if ((!context.explicit && (word?.text.length ?? 0) < 2) || before.includes("#") || PROSE.test(before)) return null;
    const defined = [...context.state.sliceDoc(0, 20_000).matchAll(/^ +([\p{L}_][\p{L}\d_]*) *(=|: *\{? *value)/gmu)].map(
      (match) => match[1],
    );
    const options: Completion[] = [
      ...Object.entries(names).map(([label, detail]) => ({ label, detail })),
      ...[...new Set(defined)].filter((name) => !Object.hasOwn(names, name)).map((label) => ({ label })),
      ...(/(^|^- |[{,] *)\w*$/.test(before)
        ? keys.split(/\s+/).map((label) => ({ label, apply: `${label}: `, detail: "key", boost: -1 }))
        : []),
    ];
    const typed = word?.text ?? "";
    if (!context.explicit && options.some(({ label, apply }) => label === typed && !apply)) return null;
    return { from: word?.from ?? context.pos, options: options.filter(({ label }) => label.startsWith(typed)) };
  };
}

export const language = (words: Vocabulary): Extension => [tokens(words), syntaxHighlighting(highlighting), indentation];
