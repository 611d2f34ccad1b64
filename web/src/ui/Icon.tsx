const SOLID = {
  play: "M5 3v10l8-5z",
  pause: "M4 3h3v10H4zM9 3h3v10H9z",
  first: "M3 3h2v10H3zM13 3v10L6 8z",
  theme: "M8 1.5a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zm0 1.3a5.2 5.2 0 0 1 0 10.4z",
};

const LINED = {
  back: "m10 3-5 5 5 5",
  forward: "m6 3 5 5-5 5",
  down: "m4 6 4 4 4-4",
  close: "m4 4 8 8m0-8-8 8",
  plus: "M8 3v10M3 8h10",
  menu: "M2.500 4h11M2.500 8h11M2.500 12h11",
  inward: "M2 2l4 4m0-3v3H3m11-4-4 4m0-3v3h3M2 14l4-4m0 3v-3H3m11 4-4-4m0 3v-3h3",
  larger: "M9.500 2.500h4v4m0-4-4.500 4.500M6.500 13.500h-4v-4m0 4L7 9",
  minus: "M3 8h10",
  undo: "M6 3 3 6l3 3M3 6h6.5a3.500 3.500 0 0 1 0 7H7",
  redo: "m10 3 3 3-3 3m3-3H6.500a3.500 3.500 0 0 0 0 7H9",
};

export type IconName = keyof typeof SOLID | keyof typeof LINED;

const PATHS = { ...SOLID, ...LINED };

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={name in SOLID ? "icon" : "icon lined"} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} fill-rule="evenodd" />
    </svg>
  );
}

export function IconButton({
  icon,
  label,
  onClick,
  disabled,
  pressed,
}: {
  icon: IconName;
  label: string;
  onClick(): void;
  disabled?: boolean;
  pressed?: boolean;
}) {
  return (
    <button
      type="button"
      class="icon-button"
      aria-label={label}
      title={label}
      aria-pressed={pressed}
      onClick={onClick}
      disabled={disabled}
    >
      <Icon name={icon} />
    </button>
  );
}
