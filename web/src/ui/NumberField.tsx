import { useId, useState } from "preact/hooks";

interface Props {
  label: string;
  value: number;
  /** Says what is wrong with a value, if anything. */
  check?(value: number): string | undefined;
  onChange(value: number): void;
}

function display(value: number): string {
  const size = Math.abs(value);
  return value !== 0 && (size < 1e-3 || size >= 1e7)
    ? value.toExponential(3).replace(/\.?0*e\+?/, "e")
    : String(Number(value.toPrecision(7)));
}

const parse = (text: string) => (text.trim() === "" ? Number.NaN : Number(text.replaceAll("−", "-")));

/** Takes each valid number as it is typed. Text that is not valid stays, with the reason, until it is mended or the value moves. */
export function NumberField({ label, value, check, onChange }: Props) {
  const [typed, setTyped] = useState<{ text: string; against: number; left: boolean } | null>(null);
  const complaintId = useId();
  const complain = (text: string) => {
    if (Number.isFinite(parse(text))) return check?.(parse(text));
    return text.includes(",") ? "Write decimals with a point, as in 1.5." : "This is not a number.";
  };
  const draft = typed?.against === value ? typed : null;
  const complaint = draft ? complain(draft.text) : undefined;
  const leave = () => setTyped(draft && complaint ? { ...draft, left: true } : null);
  return (
    <>
      <input
        class="number"
        type="text"
        autocomplete="off"
        spellcheck={false}
        aria-label={label}
        aria-invalid={complaint !== undefined}
        aria-describedby={draft?.left ? complaintId : undefined}
        value={draft?.text ?? display(value)}
        onInput={({ currentTarget: { value: text } }) => {
          const valid = complain(text) === undefined;
          setTyped({ text, against: valid ? parse(text) : value, left: false });
          if (valid) onChange(parse(text));
        }}
        onBlur={leave}
        onKeyDown={({ key }) => key === "Enter" && leave()}
      />
      {draft?.left && (
        <span id={complaintId} class="complaint" role="alert">
          {complaint}
        </span>
      )}
    </>
  );
}
