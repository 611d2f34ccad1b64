// The form of a block's set or term: a type, and the fields that go with it.
import { Select } from "../ui/controls";
import { Field, type FieldKind } from "./fields";
import { change, type Path, typeAt } from "./tree";

type Kind = [title: string, fields?: Record<string, [kind: FieldKind, first: (size: number) => unknown]>];

const ones = (size: number) => Array.from({ length: Math.min(size, 1000) }, () => 1);
const ROUND: Kind[1] = { radius: ["number", () => 2], center: ["vector", () => 0] };
const WEIGHTED: Kind[1] = { weight: ["vector", () => 1], center: ["vector", () => 0] };
const TRIANGLE = [
  [-2, -1],
  [2, -1],
  [0, 2],
];

/** The first of each is what a block has if it names none. */
const KINDS: Record<"set" | "term", Record<string, Kind>> = {
  set: {
    free: ["the whole space"],
    orthant: ["orthant, x ≥ 0"],
    box: ["box", { lower: ["vector", () => -2], upper: ["vector", () => 2] }],
    ball: ["ball", ROUND],
    simplex: ["simplex", { sum: ["number", () => 1] }],
    halfspace: ["half-space, normal·x ≤ offset", { normal: ["vector", ones], offset: ["number", () => 1] }],
    affine: ["line or plane, matrix·x = rhs", { matrix: ["matrix", (size) => [ones(size)]], rhs: ["vector", () => 1] }],
    polygon: ["polygon", { vertices: ["matrix", () => TRIANGLE] }],
    l1ball: ["diamond, the ℓ₁ ball", ROUND],
  },
  term: {
    none: ["none"],
    l1: ["ℓ₁, Σ c·|x − a|", WEIGHTED],
    hinge: ["hinge, Σ c·max(0, x − a)", WEIGHTED],
    l2: ["ℓ₂, c·‖x − a‖", { ...WEIGHTED, weight: ["number", () => 1] }],
  },
};

const capital = (word: string) => word[0].toUpperCase() + word.slice(1);

export function KindForm({ part, block, name, size }: { part: "set" | "term"; block: Path; name: string; size: number }) {
  const [path, kinds] = [[...block, part], KINDS[part]];
  const types = Object.keys(kinds);
  const type = types.find((each) => each === typeAt(path)) ?? types[0];
  const fieldsOf = (of: string) => Object.entries(kinds[of][1] ?? {});
  const choose = (choice: string) => {
    const first = Object.fromEntries(fieldsOf(choice).map(([key, [, make]]) => [key, make(size)]));
    change([[path, choice === "none" ? undefined : { type: choice, ...first }]], "");
  };
  return (
    <>
      <div class="field">
        <span>{capital(part)}</span>
        <Select
          label={`${capital(part)} of ${name}`}
          value={type}
          options={types.map((each) => [each, kinds[each][0]])}
          onChange={choose}
        />
      </div>
      {fieldsOf(type).map(([key, [kind]]) => (
        <Field
          key={key}
          label={capital(key)}
          of={part === "set" ? name : `the term of ${name}`}
          kind={kind}
          path={[...path, key]}
        />
      ))}
    </>
  );
}
