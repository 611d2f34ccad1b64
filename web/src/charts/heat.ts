// The parameter map: a heat map over two parameters, or a curve over one.
import { computed, type ReadonlySignal } from "@preact/signals";
import { interpolateViridis } from "d3-scale-chromatic";
import type { Drawing } from "../figure/Figure";
import { count } from "../figure/format";
import { ARROW_KEYS } from "../figure/gestures";
import { legend } from "../figure/legend";
import { symbol } from "../figure/lettering";
import { type Mark, projectMarks } from "../figure/marks";
import { type Axis, axes, inset, Plot } from "../figure/plot";
import { outline, type Rect, type Shape, type Size, text } from "../figure/shapes";
import { blend, type Palette, palette } from "../figure/theme";
import { clamp } from "../figure/vector";
import type { Cell, MapAxis, Status, Vec } from "../net/protocol";
import { adopt, type Heat, heat, hovered, variables } from "../state/map";
import { activeRacer } from "../state/racers";

const warp = (axis: MapAxis, value: number) => (axis.log ? Math.log10(value) : value);
const cellWidth = (axis: MapAxis, values: Vec) => (warp(axis, axis.hi) - warp(axis, axis.lo)) / (values.length - 1) || 1;
const logSteps = (steps: number) => Math.log10(Math.max(1, steps));

function unfinished(status: Status, colors: Palette) {
  return status === "limit"
    ? { fill: blend(colors.paper, colors.muted, 0.22), stroke: colors.muted, marker: "circle" as const }
    : {
        fill: blend(colors.paper, colors.alarm, status === "diverged" ? 0.3 : 0.6),
        stroke: colors.alarm,
        marker: "cross" as const,
      };
}

function stepRange({ cells, budget }: Heat): [number, number] {
  const all = cells.filter((cell) => cell?.[4] === "converged").map((cell) => logSteps(cell?.[3] ?? 1));
  const lo = Math.min(logSteps(budget), ...all);
  return [lo, Math.max(lo + 0.3, ...all)];
}

/** Few steps are bright. */
const shade = (share: number) => interpolateViridis(1 - share);

function colourBar(rect: Rect, [lo, hi]: [number, number], colors: Palette): Shape[] {
  const bar = { x: rect.x + rect.width + 8, y: rect.y + 22, width: 10, height: rect.height - 22 };
  const y = (log: number) => bar.y + bar.height * (1 - (log - lo) / (hi - lo));
  const style = { color: colors.muted, size: 11 };
  const round = [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((decade) => (hi - lo > 2.5 ? [1] : [1, 2, 5]).map((m) => m * decade));
  const ticks = [Math.round(10 ** lo), ...round.filter((n) => y(lo) - y(Math.log10(n)) > 13 && Math.log10(n) <= hi + 0.01)];
  return [
    ...Array.from(
      { length: 48 },
      (_, i): Shape => ({
        kind: "rect",
        ...bar,
        y: bar.y + (bar.height * i) / 48,
        height: bar.height / 48 + 0.5,
        fill: shade(1 - i / 47),
      }),
    ),
    ...ticks.map((n) => text(bar.x + 14, y(Math.log10(n)), count(n), style)),
    text(bar.x, rect.y + 4, "steps", style),
  ];
}

class Layout {
  readonly plot: Plot;
  readonly key: Shape[];
  readonly range: [number, number];
  readonly widths: Vec;

  constructor(
    readonly map: Heat,
    size: Size,
    colors: Palette,
  ) {
    const statuses = [...new Set(map.cells.map((cell) => cell?.[4]))].filter((s) => s !== undefined && s !== "converged").sort();
    const key = legend(
      [
        { label: "current", marker: { shape: "circle", radius: 4, stroke: colors.ink, width: 1.6 } },
        { label: "best", marker: { shape: "star", radius: 4.5, fill: colors.ink } },
        { label: "proved range", area: { stroke: colors.ink } },
        ...statuses.map((label) => {
          const { fill, stroke, marker } = unfinished(label, colors);
          return { label, area: { fill }, marker: { shape: marker, radius: marker === "cross" ? 2.5 : 1, stroke } };
        }),
      ],
      6,
      size.width - 4,
      colors,
    );
    this.key = key.shapes;
    this.range = stepRange(map);
    this.widths = map.axes.map((axis, i) => cellWidth(axis, i ? map.y : map.x));
    const ends = map.axes.map((axis, i) => [warp(axis, axis.lo) - this.widths[i] / 2, warp(axis, axis.hi) + this.widths[i] / 2]);
    const [x, y = [Math.floor(this.range[0] - 0.05), logSteps(map.budget) + 0.2]] = ends;
    this.plot = new Plot(inset(size, 52, key.height, this.isCurve ? 14 : 54, 35), { lo: [x[0], y[0]], hi: [x[1], y[1]] });
  }

  get isCurve(): boolean {
    return this.map.axes.length === 1;
  }

  cell(i: number, j: number): Cell | undefined {
    return i >= 0 && i < this.map.x.length && j >= 0 ? this.map.cells[j * this.map.x.length + i] : undefined;
  }

  /** Places a cell's centre, or with fractions a point between cells. On a curve its height is its steps. */
  center(i: number, j: number): Vec {
    const { lo } = this.plot.box;
    const cell = this.cell(i, 0);
    const y = this.isCurve ? logSteps(cell?.[4] === "converged" ? cell[3] : this.map.budget) : lo[1] + (j + 0.5) * this.widths[1];
    return [lo[0] + (i + 0.5) * this.widths[0], y];
  }

  cellAt(point: Vec): [number, number] | null {
    const [i, j = 0] = this.widths.map((width, axis) => Math.floor((point[axis] - this.plot.box.lo[axis]) / width));
    return this.cell(i, j) ? [i, j] : null;
  }
}

function heatShapes(layout: Layout, colors: Palette): Shape[] {
  const { map, plot, range } = layout;
  const shapes: Shape[] = [];
  const [marks, edges]: [Mark[], [Vec, Vec][]] = [[], []];
  map.cells.forEach((cell, at) => {
    if (!cell) return;
    const [i, j, status] = [at % map.x.length, Math.floor(at / map.x.length), cell[4]];
    const corner = (di: number, dj: number) => layout.center(i + di / 2, j + dj / 2);
    const [[x, y], [right, bottom]] = [corner(-1, 1), corner(1, -1)].map((point) => plot.project(point).map(Math.round));
    const other = status === "converged" ? null : unfinished(status, colors);
    const fill = other?.fill ?? shade((logSteps(cell[3]) - range[0]) / (range[1] - range[0]));
    shapes.push({ kind: "rect", x, y, width: right - x, height: bottom - y, fill });
    if (other && i % 3 === 1 && j % 3 === 1)
      marks.push({
        kind: "dots",
        points: [corner(0, 0)],
        marker: other.marker,
        radius: other.marker === "cross" ? 1.8 : 0.5,
        stroke: other.stroke,
      });
    for (const [di, dj] of cell[5]
      ? [
          [1, 0],
          [-1, 0],
          [0, 1],
          [0, -1],
        ]
      : []) {
      const inward = layout.cell(i + di, j + dj) ? 1 : 0.99;
      if (!layout.cell(i + di, j + dj)?.[5])
        edges.push([
          corner(di * inward - dj * 0.99, dj * inward - di * 0.99),
          corner(di * inward + dj * 0.99, dj * inward + di * 0.99),
        ]);
    }
  });
  marks.push(
    { kind: "segments", pairs: edges, stroke: colors.paper, width: 3.5 },
    { kind: "segments", pairs: edges, stroke: colors.ink, width: 1.5 },
  );
  return [...shapes, ...projectMarks(marks, plot, colors.paper), ...colourBar(plot.rect, range, colors)];
}

function curveShapes(layout: Layout, colors: Palette): Shape[] {
  const { map, plot } = layout;
  const proved = map.x.flatMap((_, i) => (layout.cell(i, 0)?.[5] ? [plot.project(layout.center(i, 0))[0]] : []));
  const band = { ...plot.rect, x: proved[0], width: proved[proved.length - 1] - proved[0] };
  const line = map.x.map((_, i) => (layout.cell(i, 0)?.[4] === "converged" ? layout.center(i, 0) : [Number.NaN, Number.NaN]));
  const ended = map.x.flatMap((_, i): Mark[] => {
    const status = layout.cell(i, 0)?.[4];
    if (!status || status === "converged" || i % 4) return [];
    const { stroke, marker } = unfinished(status, colors);
    return [{ kind: "dots", points: [layout.center(i, 0)], marker, radius: marker === "cross" ? 2.5 : 1, stroke }];
  });
  return [
    ...(proved.length ? [outline(band, { fill: colors.cut, alpha: 0.08 }), outline(band, { stroke: colors.ink })] : []),
    ...projectMarks(
      [{ kind: "line", points: line, stroke: activeRacer.peek()?.look.color, width: 2 }, ...ended],
      plot,
      colors.paper,
    ),
  ];
}

export function drawMap(size: ReadonlySignal<Size>): Drawing {
  const layout = computed(() => heat.value && new Layout(heat.value, size.value, palette.value));
  const variable = (axis: MapAxis) => variables.value.find(({ name }) => name === axis.name);
  const titles = computed(() =>
    JSON.stringify(heat.value?.axes.map((axis) => symbol(variable(axis)?.symbol ?? "", variable(axis)?.meaning)) ?? []),
  );
  const current = computed(() => {
    const view = layout.value;
    const point = view?.map.axes.map((axis) => warp(axis, variable(axis)?.value ?? Number.NaN)) ?? [];
    return { cell: view?.cellAt(point), point };
  });
  const hover = (cell: [number, number] | null) => {
    if (String(cell) !== String(hovered.peek())) hovered.value = cell;
  };
  const under = (at: Vec | null) => {
    const view = layout.peek();
    return at && view ? view.cellAt(view.plot.unproject(at)) : null;
  };
  const take = (cell: [number, number] | null) => cell && adopt(cell);
  return {
    still: computed(() => {
      const [view, colors] = [layout.value, palette.value];
      if (!view) return [];
      const [x, y = { title: "steps", log: true }] = view.map.axes.map(
        ({ log }, i): Axis => ({ title: JSON.parse(titles.value)[i], log, spacing: 55 }),
      );
      const { grid, frame } = axes(view.plot, x, y, colors);
      return [[grid, ...frame, ...(view.isCurve ? curveShapes : heatShapes)(view, colors), ...view.key]];
    }),
    moving: computed(() => {
      const [view, colors, { cell, point }] = [layout.value, palette.value, current.value];
      if (!view) return [];
      const here = cell ? [view.isCurve ? view.center(...cell) : point] : [];
      const best = view.map.best ? [view.center(view.map.best[0], view.map.best[1])] : [];
      const marks: Mark[] = [
        { kind: "dots", points: best, marker: "star", radius: 6, fill: colors.ink, stroke: colors.paper },
        { kind: "dots", points: here, marker: "circle", radius: 6, stroke: colors.paper, width: 4.5 },
        { kind: "dots", points: here, marker: "circle", radius: 6, stroke: colors.ink, width: 2 },
        {
          kind: "dots",
          points: hovered.value ? [view.center(...hovered.value)] : [],
          marker: "square",
          radius: 3.5,
          fill: colors.paper,
          stroke: colors.ink,
        },
      ];
      return projectMarks(marks, view.plot, colors.paper);
    }),
    gestures: {
      hover(at) {
        hover(under(at));
        return hovered.peek() ? "crosshair" : undefined;
      },
      press(at) {
        hover(null);
        take(under(at));
        return { move: (to) => take(under(to)) };
      },
      key(event) {
        const [arrow, map, [i, j]] = [ARROW_KEYS[event.key], heat.peek(), hovered.peek() ?? current.peek().cell ?? [0, 0]];
        if (arrow && map) hover([clamp(i + arrow[0], 0, map.x.length - 1), clamp(j - arrow[1], 0, map.y.length - 1)]);
        else if (event.key === "Enter") take([i, j]);
        return arrow !== undefined || event.key === "Enter";
      },
    },
  };
}
