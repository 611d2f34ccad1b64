// The page's pure modules, without a browser.
import { expect, test } from "@playwright/test";
import { parseMatrix, parseVector } from "../web/src/editor/matrix";
import { fitCamera, inwardCameras, rounded, stepCamera } from "../web/src/scene/framing";

const holds = ({ center, half }, point) => point.every((value, i) => Math.abs(value - center[i]) <= half[i]);
const layerOf = (solution) => ({ coordinates: solution.map((_, i) => i), shift: solution.map(() => 0), scale: 1, solution });
const stepsOf = (points) => points.map((w, k) => ({ k, w }));
const spiral = (rate, [x, y]) =>
  Array.from({ length: 120 }, (_, k) => [x + rate ** k * Math.cos(k), y + rate ** k * Math.sin(k)]);
const view = (center, half) => ({ center, half, azimuth: 0, elevation: 0 });

function firstView(points, solution, status) {
  const scene = { layers: [layerOf(solution)], axes: [0, 1], rows: [], coordinates: [{}, {}] };
  return fitCamera(scene, points[0], [{ steps: stepsOf(points), done: { status } }], false);
}

test("the first view holds a converging run in any units, and does not chase one that diverges", () => {
  for (const unit of [1e-9, 1, 1e9]) {
    const points = spiral(0.9, [3, -2]).map((point) => point.map((value) => value * unit));
    const camera = firstView(points, [3 * unit, -2 * unit], "converged");
    expect(points.every((point) => holds(camera, point))).toBe(true);
    expect(Math.max(...camera.half) / unit).toBeLessThan(1.5);
  }
  expect(Math.max(...firstView(spiral(1.2, [0, 0]), [0, 0], "diverged").half)).toBeLessThan(6);
});

test("the view that follows a run only closes in, and keeps the current point in sight and of some size", () => {
  const points = spiral(0.85, [3, -2]);
  const at = inwardCameras(firstView(points, [3, -2], "converged"), [layerOf([3, -2])], stepsOf(points));
  points.forEach((point, k) => {
    expect(holds(at(k), point) && holds(at(k), [3, -2])).toBe(true);
    expect(at(k).half[0]).toBeLessThanOrEqual(at(Math.max(0, k - 0.5)).half[0]);
    expect(0.85 ** k / Math.min(...at(k).half)).toBeGreaterThan(0.3);
  });
  const landed = inwardCameras(view([0, 0], [2, 2]), [layerOf([0, 0])], stepsOf([[1, 1], ...Array(12).fill([0, 0])]));
  expect(landed(12).half[0]).toBeGreaterThan(1);
});

test("a step's view holds what moves, and a far solution only if it must", () => {
  const [resting, far] = [view([0, 0, 0], [9, 9, 9]), [5, 5, 5]];
  const moving = [
    [1, 1, 1],
    [1.1, 1, 0.9],
  ];
  const close = stepCamera(resting, moving, [far], 2);
  expect([...moving, far].map((point) => holds(close, point))).toEqual([true, true, false]);
  expect(Math.max(...close.half)).toBeLessThan(0.1);
  expect(holds(stepCamera(resting, moving, [far], Infinity), far)).toBe(true);
});

test("rounding a view for a link keeps a deep zoom in place", () => {
  const { center, half } = rounded(view([Math.PI, Math.E], [1e-9, 1e-9]));
  expect(Math.abs(center[0] - Math.PI) / half[0]).toBeLessThan(1e-3);
});

test("a matrix reads the same from a spreadsheet, MATLAB and NumPy", () => {
  for (const pasted of [
    "1\t-2\r\n0.5\t\r\n",
    "A = [1 -2; .5 0]",
    "array([[ 1. , -2. ],\n [ 0.5,  0. ]])",
    "1.0e+01 *\n 0.1 -0.2\n 0.05 0",
  ])
    expect(parseMatrix(pasted), pasted).toEqual([
      [1, -2],
      [0.5, 0],
    ]);
  expect([parseVector("3"), parseVector("a - 2, max(1, 2)")]).toEqual([3, ["a - 2", "max(1, 2)"]]);
});

test.describe("links", () => {
  let [link, freshState] = [];
  test.beforeAll(async () => {
    const catalog = { problems: [{ id: "first", method: "ppdm", params: {} }], methods: [], lessons: [] };
    globalThis.document = { getElementById: () => ({ textContent: JSON.stringify(catalog) }) };
    globalThis.matchMedia = () => ({ matches: false });
    link = await import("../web/src/state/link");
    ({ freshState } = await import("../web/src/state/state"));
    Object.assign(globalThis, { document: undefined, matchMedia: undefined });
  });

  test("a state comes back from its link", () => {
    const state = {
      ...freshState(""),
      source: "title: “a & b = c” #1\n",
      runs: [
        { method: "dadm", params: { beta: 1e-7 }, printed: true },
        { method: "adm", params: {}, printed: false },
      ],
      ...{ active: 1, start: { λ: -1 / 3 }, axes: ["x1", "λ"], points: [[1, -2]], inward: true, largeMap: true },
      ...{ camera: view([1, 2, 3], [4, 5, 6]), cursor: Infinity, playing: false },
    };
    expect(link.fromFragment(`#${link.toFragment(state)}`)).toEqual({ state, complaint: "" });
  });

  test("a damaged link keeps what can be read, and names the rest", () => {
    const { state, complaint } = link.fromFragment("camera=1,2&tol=&k=7&tab=none");
    expect(state).toMatchObject({ problem: "first", cursor: 7, camera: null, tol: 1e-6 });
    expect(complaint).toContain("(tol, camera, tab)");
  });
});
