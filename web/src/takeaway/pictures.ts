// Figures as PNG, SVG and video. They are drawn again from their shapes, so a file is as sharp as it needs to be.

import { effect, signal } from "@preact/signals";
import { paint } from "../figure/canvas";
import { figures, type MountedFigure } from "../figure/Figure";
import { count } from "../figure/format";
import { legend } from "../figure/legend";
import { type Shape, type Size, text } from "../figure/shapes";
import { toSVG } from "../figure/svg";
import { palette } from "../figure/theme";
import { wholeK } from "../state/playback";
import { scene } from "../state/problem";
import { notice, state, update } from "../state/state";
import { download } from "../ui/download";
import { stopVideo } from "./Recording";

/** About 300 dots an inch across a page. */
const PNG_WIDTH = 2100;

export const title = () => scene.peek()?.title ?? "";

const SHAPES = {
  screen: null,
  "4:3": { width: 700, height: 525 },
  "16:9": { width: 840, height: 472.5 },
  square: { width: 600, height: 600 },
};

export const exportShape = signal<keyof typeof SHAPES>("screen");

const FIELD_PATIENCE_MS = 2000;

/** Lays the figures out side by side in the chosen shape, with a margin below, and returns what undoes that. */
async function reshape(shown: MountedFigure[], margin: (width: number) => number): Promise<() => void> {
  const shape = SHAPES[exportShape.peek()];
  for (const { ownSize } of shown)
    ownSize.value = shape && { width: shape.width / shown.length, height: shape.height - margin(shape.width) };
  const began = performance.now();
  while (shown.some(({ drawing }) => drawing.pending?.peek()) && performance.now() - began < FIELD_PATIENCE_MS)
    await new Promise((resolve) => setTimeout(resolve, 20));
  return () => {
    for (const { ownSize } of shown) ownSize.value = null;
  };
}

const legendBelow = ({ drawing }: MountedFigure, width: number, top: number) =>
  legend(drawing.exportLegend?.() ?? [], 52, width - 6, palette.peek(), top);

function reshapeOne(figure: MountedFigure): Promise<() => void> {
  return reshape([figure], (width) => {
    const key = legendBelow(figure, width, 0);
    return key.shapes.length > 0 ? key.height : 0;
  });
}

/** Returns all of a figure's shapes, with any legend that it needs on its own added below. */
function whole(figure: MountedFigure): Size & { shapes: Shape[] } {
  const { size, drawing } = figure;
  const { width, height } = size.peek();
  const key = legendBelow(figure, width, height);
  return {
    width,
    height: key.shapes.length > 0 ? key.height : height,
    shapes: [...(drawing.backdrop?.peek() ?? []), ...drawing.still.peek().flat(), ...drawing.moving.peek(), ...key.shapes],
  };
}

function paintFigure(context: CanvasRenderingContext2D, figure: MountedFigure): void {
  const { width, height, shapes } = whole(figure);
  paint(context, [{ kind: "rect", x: 0, y: 0, width: width + 1, height: height + 1, fill: palette.peek().paper }]);
  if (figure.drawing.underlay) context.drawImage(figure.drawing.underlay, 0, 0, width, height);
  paint(context, shapes);
}

function blankCanvas(width: number, height: number, density: number) {
  // Video encoders want even sizes.
  const even = (length: number) => 2 * Math.round((length * density) / 2);
  const canvas = Object.assign(document.createElement("canvas"), { width: even(width), height: even(height) });
  const context = canvas.getContext("2d");
  context?.scale(density, density);
  return { canvas, context };
}

export async function savePNG(name: string, figure: MountedFigure): Promise<void> {
  const restore = await reshapeOne(figure);
  const { width, height } = whole(figure);
  const { canvas, context } = blankCanvas(width, height, PNG_WIDTH / width);
  figure.drawing.redrawUnderlay?.(PNG_WIDTH / width);
  if (context) paintFigure(context, figure);
  restore();
  figure.drawing.redrawUnderlay?.();
  canvas.toBlob((blob) => blob && download(`${title()} ${name}`, "png", blob));
}

export async function saveSVG(name: string, figure: MountedFigure): Promise<void> {
  const restore = await reshapeOne(figure);
  const { shapes, ...size } = whole(figure);
  restore();
  const svg = toSVG(shapes, size, title(), palette.peek().paper);
  download(`${title()} ${name}`, "svg", new Blob([svg], { type: "image/svg+xml" }));
}

export const videoType = ["video/mp4;codecs=avc1", "video/webm;codecs=vp9", "video/webm", "video/mp4"].find(
  (type) => typeof MediaRecorder !== "undefined" && MediaRecorder.isTypeSupported(type),
);

const CAPTION = 26;
const LAST_FRAME_MS = 800;

/** Plays the run from its start, and films the figures of the stage side by side. */
export async function recordVideo(): Promise<void> {
  const filmed = ["scene", "network", "plane", "coordinates"].flatMap((name) => figures.peek()[name] ?? []);
  const restore = await reshape(filmed, () => CAPTION);
  const sizes = filmed.map(({ size }) => size.peek());
  const [width, height] = [
    sizes.reduce((sum, size) => sum + size.width, 0),
    Math.max(...sizes.map((size) => size.height)) + CAPTION,
  ];
  const { canvas, context } = blankCanvas(width, height, Math.min(1.5, 1600 / width));
  if (!context || !videoType) return restore();
  const recorder = new MediaRecorder(canvas.captureStream(30), { mimeType: videoType, videoBitsPerSecond: 5e6 });
  const chunks: Blob[] = [];
  let [frame, lastFrame] = [0, 0];
  const film = () => {
    frame = requestAnimationFrame(film);
    const { paper, ink } = palette.peek();
    paint(context, [{ kind: "rect", x: 0, y: 0, width: width + 2, height: height + 2, fill: paper }]);
    context.save();
    filmed.forEach((figure, i) => {
      paintFigure(context, figure);
      context.translate(sizes[i].width, 0);
    });
    context.restore();
    const caption = { color: ink, size: 14 };
    paint(context, [
      text(10, height - CAPTION / 2, title(), caption),
      text(width - 10, height - CAPTION / 2, `k = ${count(wholeK.peek())}`, { ...caption, align: "end" }),
    ]);
  };
  const stop = () => recorder.state !== "inactive" && recorder.stop();
  update({ cursor: 0, playing: true, phase: -1 });
  const stopWatching = effect(() => {
    if (!state.playing.value) lastFrame = window.setTimeout(stop, LAST_FRAME_MS);
  });
  recorder.ondataavailable = ({ data }) => chunks.push(data);
  recorder.onstop = () => {
    cancelAnimationFrame(frame);
    clearTimeout(lastFrame);
    stopWatching();
    restore();
    stopVideo.value = null;
    const video = new Blob(chunks, { type: videoType });
    if (video.size > 0) download(title(), videoType.includes("mp4") ? "mp4" : "webm", video);
    else notice.value = "The browser recorded no frames. Keep this tab in front while it records.";
  };
  stopVideo.value = stop;
  film();
  recorder.start();
}
