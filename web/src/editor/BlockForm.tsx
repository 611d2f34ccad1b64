import { Select } from "../ui/controls";
import { Field, Group } from "./fields";
import { KindForm } from "./KindForm";
import { type Change, change, listAt, type Path, valueAt } from "./tree";

const FORMS = [
  ["formulas", "formulas"],
  ["minimize", "gradient of a cost"],
  ["maximize", "gradient of a payoff"],
  ["matrix", "matrix and offset"],
  ["none", "none"],
] as const;
/** More formulas than this are edited in the YAML. */
const MOST_FORMULAS = 40;

export const blockName = (i: number) => String(valueAt(["blocks", i, "name"]) ?? "xyz"[i] ?? "");

export function blockSize(i: number): number {
  const lists = [["operator", "formulas"], ["operator", "matrix"], ["operator", "offset"], ["start"]].map((keys) =>
    valueAt(["blocks", i, ...keys]),
  );
  return Math.floor(Number(valueAt(["blocks", i, "size"]) ?? lists.find(Array.isArray)?.length ?? 1)) || 1;
}

export const formulaPaths = (i: number) =>
  ["operator", "map"].flatMap((part) => ["formulas", "minimize", "maximize"].map((key): Path => ["blocks", i, part, key]));

const variable = (name: string, size: number, k: number) => (size === 1 ? name : `${name}${k + 1}`);

const SIZED = [
  ["operator", "formulas"],
  ["map", "formulas"],
  ["operator", "offset"],
  ["start"],
  ["set", "center"],
  ["set", "lower"],
  ["set", "upper"],
  ["set", "normal"],
  ["term", "weight"],
  ["term", "center"],
];

/** Returns the changes that give the block's lists n entries each. Longer ones are cut only if asked. */
function fitted(i: number, n: number, cut: boolean): Change[] {
  return SIZED.flatMap((keys): Change[] => {
    const list = valueAt(["blocks", i, ...keys]);
    if (!Array.isArray(list) || list.length === n || (list.length > n && !cut)) return [];
    const filler = (k: number) =>
      keys[1] === "formulas" ? variable(blockName(i), n, k) : keys[0] === "set" || keys[0] === "term" ? list.at(-1) : 0;
    return [[["blocks", i, ...keys], Array.from({ length: n }, (_, k) => list[k] ?? filler(k))]];
  });
}

/** A new size adds what is missing and drops nothing, since typing 12 passes through 1. */
function resize(i: number, size: unknown): void {
  const small = typeof size === "number" && Number.isInteger(size) && size >= 1 && size <= 9;
  change([[["blocks", i, "size"], size], ...(small ? fitted(i, size, false) : [])], `size ${i}`);
}

/** Renames the block's variables wherever they are used. */
function rename(i: number, name: unknown): void {
  const [old, valid] = [blockName(i), /^\p{L}[\p{L}\d_]*$/u];
  const taken = listAt(["blocks"]).some((_, other) => blockName(other) === name);
  if (typeof name !== "string" || !valid.test(name) || taken) return;
  const uses = new RegExp(`(^|[^\\p{L}_])${valid.test(old) ? old : "(?!)"}(?=[\\d_₀-₉]*(?![\\p{L}\\d_]))`, "gu");
  const renamed = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(renamed);
    if (typeof value === "object" && value !== null)
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key.replace(uses, `$1${name}`), item]));
    return typeof value === "string" ? value.replace(uses, `$1${name}`) : value;
  };
  // In a game the other players read them too.
  const formulas = listAt(["blocks"]).flatMap((_, block) => formulaPaths(block));
  const paths = [...formulas, ["constraints"], ["show", "axes"], ["show", "ranges"], ["show", "labels"]].filter(
    (path) => valueAt(path) !== undefined,
  );
  change([[["blocks", i, "name"], name], ...paths.map((path): Change => [path, renamed(valueAt(path))])], `name ${i}`);
}

function OperatorForm({ i, part }: { i: number; part: "operator" | "map" }) {
  const path: Path = ["blocks", i, part];
  const [name, size, symbol] = [blockName(i), blockSize(i), part === "map" ? "T" : "F"];
  const has = (key: string) => valueAt([...path, key]) !== undefined;
  const form = FORMS.find(([key]) => has(key))?.[0] ?? (has("offset") ? "matrix" : "none");
  const variables = Array.from({ length: Math.min(size, 1000) }, (_, k) => variable(name, size, k));
  const fresh = {
    formulas: { formulas: variables },
    minimize: { minimize: variables.map((v) => `${v}^2/2`).join(" + ") },
    maximize: { maximize: variables.map((v) => `${v} - ${v}^2/2`).join(" + ") },
    matrix: { matrix: "identity", offset: 0 },
    none: undefined,
  };
  const formulas = listAt([...path, "formulas"]);
  return (
    <>
      <div class="field">
        <span>{part === "map" ? "Map T" : "Operator"}</span>
        <Select
          label={`Form of ${symbol} of ${name}`}
          value={form}
          options={FORMS}
          onChange={(choice) => change([[path, fresh[choice]]], "")}
        />
      </div>
      {formulas.slice(0, MOST_FORMULAS).map((_, k) => (
        <Field
          key={k}
          label={`${symbol}${k + 1}`}
          of={name}
          kind="formula"
          path={Array.isArray(valueAt([...path, "formulas"])) ? [...path, "formulas", k] : [...path, "formulas"]}
          onRemove={formulas.length > size ? () => change([[[...path, "formulas", k], undefined]], "") : undefined}
        />
      ))}
      {formulas.length > MOST_FORMULAS && <p class="muted">The other formulas are in the YAML.</p>}
      {form === "minimize" && <Field label="Cost" of={`${symbol} of ${name}`} kind="formula" path={[...path, "minimize"]} />}
      {form === "maximize" && <Field label="Payoff" of={`${symbol} of ${name}`} kind="formula" path={[...path, "maximize"]} />}
      {form === "matrix" && (
        <Field
          label="Matrix"
          of={`${symbol} of ${name}`}
          kind="matrix"
          path={[...path, "matrix"]}
          placeholder="Paste from a spreadsheet, MATLAB or NumPy"
        />
      )}
      {form === "matrix" && (
        <Field label="Offset" of={`${symbol} of ${name}`} kind="vector" path={[...path, "offset"]} placeholder="0" />
      )}
    </>
  );
}

export function BlockForm({ i, removable, byMatrix }: { i: number; removable: boolean; byMatrix: boolean }) {
  const [path, name] = [["blocks", i] as Path, blockName(i)];
  const misfit = blockSize(i) >= 1 && blockSize(i) <= 1000 ? fitted(i, blockSize(i), true) : [];
  return (
    <Group title={`Block ${name}`} path={path} onRemove={removable ? () => change([[path, undefined]], "") : undefined}>
      <div class="pair">
        <Field label="Name" of={`block ${i + 1}`} kind="text" path={[...path, "name"]} write={(typed) => rename(i, typed)} />
        <Field
          label="Size"
          of={name}
          kind="number"
          path={[...path, "size"]}
          placeholder={String(blockSize(i))}
          write={(size) => resize(i, size)}
        />
      </div>
      {misfit.length > 0 && (
        <button type="button" onClick={() => change(misfit, "")}>
          Make every list {blockSize(i)} long
        </button>
      )}
      <KindForm part="set" block={path} name={name} size={blockSize(i)} />
      <OperatorForm i={i} part="operator" />
      <KindForm part="term" block={path} name={name} size={blockSize(i)} />
      <OperatorForm i={i} part="map" />
      {byMatrix && (
        <Field label="A" of={name} kind="matrix" path={[...path, "A"]} placeholder="Paste from a spreadsheet, MATLAB or NumPy" />
      )}
      <Field label="Start" of={name} kind="vector" path={[...path, "start"]} placeholder="nearest to 0" />
    </Group>
  );
}
