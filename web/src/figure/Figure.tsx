import { computed, effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { paint } from "./canvas";
import { type Gestures, listenForGestures } from "./gestures";
import type { LegendEntry } from "./legend";
import type { Shape, Size } from "./shapes";
import { magnification } from "./theme";

export interface Drawing {
  /** Shapes that a new run leaves as they are. */
  backdrop?: ReadonlySignal<Shape[]>;
  /** Groups of shapes that rarely change. If the list has only grown since the last frame, only the new ones are painted. */
  still: ReadonlySignal<Shape[][]>;
  /** Shapes that change with the cursor. */
  moving: ReadonlySignal<Shape[]>;
  gestures?: Gestures;
  /** A canvas to go under the shapes. */
  underlay?: HTMLCanvasElement;
  /** Draws it again with this many dots to a pixel, or with the screen's own. */
  redrawUnderlay?(density?: number): void;
  /** Names the lines in a file, where the legend of the scene beside it is missing. */
  exportLegend?(): LegendEntry[];
  /** Whether it still waits for the server, as after a change of view. */
  pending?: ReadonlySignal<boolean>;
  dispose?(): void;
}

export interface MountedFigure {
  size: ReadonlySignal<Size>;
  drawing: Drawing;
  /** While this is set, the figure is drawn at that size, and not at its place's. */
  ownSize: Signal<Size | null>;
}

/** The figures on screen by name, for exporting. */
export const figures = signal<Record<string, MountedFigure | undefined>>({});

interface Props {
  name: string;
  label: string;
  /** Called once. It must be the same function on every render. */
  draw(size: ReadonlySignal<Size>): Drawing;
  /** Makes the figure a tab stop that takes keys. */
  interactive?: boolean;
}

function clear(canvas: HTMLCanvasElement, size: Size, density: number): void {
  const [width, height] = [Math.round(size.width * density), Math.round(size.height * density)];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const context = canvas.getContext("2d");
  context?.setTransform(density, 0, 0, density, 0, 0);
  context?.clearRect(0, 0, size.width + 1, size.height + 1);
}

function paintOn(canvas: HTMLCanvasElement, shapes: Shape[]): void {
  const context = canvas.getContext("2d");
  if (context) paint(context, shapes);
}

function mount(host: HTMLElement, { name, draw }: Props): () => void {
  const measure = () => ({ width: host.clientWidth, height: host.clientHeight });
  const pixels = signal(measure());
  const ownSize = signal<Size | null>(null);
  const size = computed(
    () => ownSize.value ?? { width: pixels.value.width / magnification.value, height: pixels.value.height / magnification.value },
  );
  const density = () => devicePixelRatio * magnification.value;
  const observer = new ResizeObserver(() => {
    if (JSON.stringify(measure()) !== JSON.stringify(pixels.peek())) pixels.value = measure();
  });
  observer.observe(host);

  const drawing = draw(size);
  const { backdrop, still, moving, underlay } = drawing;
  host.replaceChildren(...(underlay ? [underlay] : []));
  const layers = [...(backdrop ? [computed(() => [backdrop.value])] : []), still, computed(() => [moving.value])];
  const stopPainting = layers.map((layer) => {
    const canvas = host.appendChild(document.createElement("canvas"));
    let painted = { groups: [] as Shape[][], size: size.peek() };
    return effect(() => {
      const groups = layer.value;
      const grown =
        painted.size === size.value && painted.groups.length > 0 && painted.groups.every((group, i) => group === groups[i]);
      if (!grown) clear(canvas, size.value, density());
      for (const group of groups.slice(grown ? painted.groups.length : 0)) paintOn(canvas, group);
      painted = { groups, size: size.value };
    });
  });
  const listeners = new AbortController();
  if (drawing.gestures) listenForGestures(host, drawing.gestures, listeners.signal);
  const mounted = { size, drawing, ownSize };
  figures.value = { ...figures.peek(), [name]: mounted };
  return () => {
    if (figures.peek()[name] === mounted) figures.value = { ...figures.peek(), [name]: undefined };
    listeners.abort();
    observer.disconnect();
    for (const stop of stopPainting) stop();
    drawing.dispose?.();
  };
}

export function Figure({ name, label, draw, interactive }: Props) {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => (host.current ? mount(host.current, { name, label, draw }) : undefined), [name, draw]);
  const role = interactive ? { role: "application" as const, tabIndex: 0 } : { role: "img" as const };
  return <div ref={host} class="figure" data-figure={name} {...role} {...{ "aria-label": label }} />;
}
