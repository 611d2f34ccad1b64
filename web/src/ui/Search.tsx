/** Accents, case and the kind of dash do not count, so "douglas-rachford" and "fejer" find what they mean. */
const plain = (text: string) => text.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\p{P}/gu, " ").toLowerCase();

export function matches(query: string, ...fields: string[]): boolean {
  const text = plain(fields.join(" "));
  return plain(query)
    .split(/\s+/)
    .every((word) => text.includes(word));
}

interface Props {
  label: string;
  onInput(query: string): void;
  onEnter(): void;
}

export function Search({ label, onInput, onEnter }: Props) {
  return (
    <input
      type="text"
      class="search"
      aria-label={label}
      placeholder="Search"
      autocomplete="off"
      onInput={({ currentTarget }) => onInput(currentTarget.value)}
      onKeyDown={(event) => {
        if (event.key !== "Enter") return;
        event.preventDefault(); // or the key would go on to press the button that opened the dialog
        onEnter();
      }}
    />
  );
}
