import type { Signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { markers } from "../figure/shapes";
import type { Look } from "../figure/theme";
import { IconButton } from "./Icon";

interface SelectProps<T extends string> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, text: string])[];
  onChange(value: T): void;
}

export function Select<T extends string>({ label, value, options, onChange }: SelectProps<T>) {
  return (
    <select
      aria-label={label}
      title={label}
      value={value}
      onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex][0])}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function Segmented<T extends string>({ label, value, options, onChange }: SelectProps<T>) {
  return (
    <fieldset class="segmented" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

/** With hides set, the box is ticked while the flag is off. */
export function Check({ label, flag, hides = false }: { label: string; flag: Signal<boolean>; hides?: boolean }) {
  const toggle = () => {
    flag.value = !flag.value;
  };
  return (
    <label class="check">
      <input type="checkbox" checked={flag.value !== hides} onChange={toggle} />
      {label}
    </label>
  );
}

/** A method's colour and marker. */
export function Swatch({ look }: { look: Look }) {
  const shape = markers([6, 6], look.marker, 3.8, {});
  const corners = shape.kind === "path" ? shape.points.filter(Number.isFinite) : [];
  return (
    <svg class="swatch" viewBox="0 0 12 12" aria-hidden="true">
      <polygon points={corners.join(" ")} fill={look.color} />
    </svg>
  );
}

/** A section that is built only while it is open. */
export function Fold({ title, children }: { title: string; children: ComponentChildren }) {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>{title}</summary>
      {open && children}
    </details>
  );
}

interface DialogProps {
  title: string;
  onClose(): void;
  actions?: ComponentChildren;
  narrow?: boolean;
  /** Keeps its height while a search thins its list. */
  tall?: boolean;
  children: ComponentChildren;
}

export function Dialog({ title, onClose, actions, narrow, tall, children }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [element, opener] = [dialog.current, document.activeElement];
    element?.showModal();
    // On a phone the keyboard would cover the list.
    if (matchMedia("(pointer: coarse)").matches) element?.querySelector<HTMLElement>(".icon-button")?.focus();
    // A press on the backdrop has the dialog itself as its target.
    element?.addEventListener("pointerdown", ({ target }) => target === element && element.close());
    return () => queueMicrotask(() => opener instanceof HTMLElement && opener.focus());
  }, []);
  return (
    <dialog ref={dialog} class={narrow ? "narrow" : tall ? "tall" : ""} aria-label={title} onClose={onClose}>
      <div class="dialog-head">
        <h2>{title}</h2>
        {actions}
        <IconButton icon="close" label="Close" onClick={onClose} />
      </div>
      <div class="dialog-body">{children}</div>
    </dialog>
  );
}
