import { computed, signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Job } from "../net/job";
import { IconButton } from "../ui/Icon";
import { TeX } from "../ui/TeX";
import { failure } from "./draft";
import { entry, parseMatrix, parseVector } from "./matrix";
import { change, fieldName, type Path, valueAt } from "./tree";

const failedField = computed(() => failure.value?.place?.field?.toLowerCase() ?? "");
const flat = (value: unknown): string =>
  Array.isArray(value)
    ? value.map(flat).join(", ")
    : value === Infinity
      ? "inf"
      : value === -Infinity
        ? "-inf"
        : String(value ?? "");

const KINDS = {
  text: { show: flat, read: (typed: string) => typed },
  formula: { show: flat, read: (typed: string) => typed },
  number: { show: flat, read: entry },
  vector: { show: flat, read: parseVector },
  matrix: {
    show: (value: unknown) => (Array.isArray(value) ? value.map(flat).join("\n") : flat(value)),
    read: (typed: string) => (typed.trim().toLowerCase() === "identity" ? "identity" : parseMatrix(typed)),
  },
};

export type FieldKind = keyof typeof KINDS;

const typeset = signal(new Map<string, string>());
const typesetter = new Job("typeset");

/** Asks for the TeX of the form's formulas whenever they change. */
export function useTypesetting(formulas: string[]): void {
  useEffect(() => {
    const asked = formulas.slice(0, 500);
    typesetter.want({ formulas: asked }, () => ({
      typeset({ tex }) {
        typeset.value = new Map(asked.map((formula, i) => [formula, tex[i]]));
      },
    }));
  }, [formulas.join("\n")]);
}

/** The last good TeX stays, greyed, while a formula is half typed. */
function Typeset({ formula }: { formula: string }) {
  const [last, setLast] = useState("");
  const tex = typeset.value.get(formula);
  useEffect(() => void (tex && setLast(tex)), [tex]);
  return <div class={tex === "" ? "typeset stale" : "typeset"}>{(tex || last) && <TeX tex={tex || last} />}</div>;
}

interface Props {
  label: string;
  /** Tells fields with the same label apart, for a screen reader. */
  of?: string;
  path: Path;
  kind: FieldKind;
  placeholder?: string;
  /** Replaces the plain write of the value. */
  write?(value: unknown): void;
  onRemove?(): void;
}

export function Field({ label, of, path, kind, placeholder, write, onRemove }: Props) {
  // What is being typed is shown as typed, not as it reads back from the document.
  const [typed, setTyped] = useState<{ text: string; stored: string } | null>(null);
  const [name, value] = [fieldName(path), valueAt(path)];
  if (typeof value === "object" && value !== null && !Array.isArray(value))
    return <p class="muted">{label} is sparse; edit it in the YAML.</p>;
  const stored = KINDS[kind].show(value);
  const wrong = failedField.value === name || failedField.value.startsWith(`${name}[`);
  const input = (text: string) => {
    const inList = typeof path.at(-1) === "number";
    const read = text.trim() === "" && !inList ? undefined : KINDS[kind].read(text);
    if (write) write(read);
    else change([[path, read]], name);
    setTyped({ text, stored: KINDS[kind].show(valueAt(path)) });
  };
  const shown = typed?.stored === stored ? typed.text : stored;
  const common = {
    "aria-label": of ? `${label} of ${of}` : label,
    "aria-invalid": wrong,
    spellcheck: kind === "text",
    placeholder,
    value: shown,
    onBlur: () => setTyped(null),
  };
  const pasteColumn = (event: ClipboardEvent) => {
    // A one-line field would turn a pasted column's line breaks into spaces.
    const pasted = event.clipboardData?.getData("text").trim() ?? "";
    if (kind !== "vector" || !pasted.includes("\n")) return;
    event.preventDefault();
    input(pasted.replace(/\s*\n\s*/g, pasted.includes("[") ? " " : "\t"));
  };
  return (
    <div class={`field ${kind}`}>
      <span>{label}</span>
      {kind === "matrix" ? (
        <textarea
          {...common}
          wrap="off"
          rows={Math.min(8, Math.max(2, shown.split("\n").length))}
          onInput={({ currentTarget }) => input(currentTarget.value)}
        />
      ) : (
        <input
          {...common}
          type="text"
          autocomplete="off"
          onInput={({ currentTarget }) => input(currentTarget.value)}
          onPaste={pasteColumn}
        />
      )}
      {onRemove && (
        <IconButton icon="close" label={`Remove ${kind === "formula" ? common["aria-label"] : of}`} onClick={onRemove} />
      )}
      {kind === "formula" && <Typeset formula={stored} />}
      {wrong && <span class="complaint">{failure.value?.place?.cause}</span>}
    </div>
  );
}

/** A part of the form. It shows an error that belongs to it as a whole. */
export function Group({
  title,
  path,
  onRemove,
  children,
}: {
  title: string;
  path?: Path;
  onRemove?(): void;
  children: ComponentChildren;
}) {
  const whole =
    path &&
    ["", ".set", ".term", ".operator", ".operator.formulas", ".map"].some((part) => failedField.value === fieldName(path) + part);
  return (
    <fieldset class="group" aria-label={title}>
      <div class="row">
        <h2>{title}</h2>
        <span class="spacer" />
        {onRemove && <IconButton icon="close" label={`Remove ${title}`} onClick={onRemove} />}
      </div>
      {children}
      {whole && <span class="complaint">{failure.value?.place?.cause}</span>}
    </fieldset>
  );
}
