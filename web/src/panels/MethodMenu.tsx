import { applicable, byFamily } from "../state/methods";

interface Props {
  label: string;
  value: string;
  /** An option that is no method. */
  extra: [value: string, text: string];
  onChange(id: string): void;
}

/** The methods that apply, by family, where there is no room for chips. */
export function MethodMenu({ label, value, extra, onChange }: Props) {
  return (
    <select aria-label={label} title={label} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
      {byFamily(applicable.value).map(([family, members]) => (
        <optgroup key={family} label={family}>
          {members.map(({ id, short, name }) => (
            <option key={id} value={id}>
              {value === "" || name.includes(short) ? short : `${short}: ${name}`}
            </option>
          ))}
        </optgroup>
      ))}
      <option value={extra[0]}>{extra[1]}</option>
    </select>
  );
}
