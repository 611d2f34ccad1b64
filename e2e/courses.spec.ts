import katex from "katex";
import { expect, test } from "./fixtures";
import { grips } from "./gestures";

test("every line of every method typesets", async ({ app, page }) => {
  await app.open();
  const { methods } = JSON.parse(await page.locator("#catalog").textContent());
  expect(methods.length).toBeGreaterThanOrEqual(28);
  for (const { lines, params, norm, promise, stop } of methods) {
    const all = [...lines.flatMap(({ tex, printed }) => [tex, printed]), ...params.map(({ tex }) => tex), norm, promise, stop];
    for (const tex of all.filter(Boolean)) expect(katex.renderToString(tex), tex).toContain("katex");
  }
});

test("the picker finds any method, says why one does not apply, and leaves the sliders in view", async ({ app, page }) => {
  await app.open("run=dadm");
  expect(await page.locator(".chip").count()).toBeLessThanOrEqual(13);
  await expect(page.locator("[data-slider]").last()).toBeInViewport({ ratio: 1 });
  await app.button("All methods…").click();
  await expect(page.getByRole("dialog").locator('[data-method="mirror-prox"]')).toContainText(/Not for this problem: .*simplex/);
  await page.getByLabel("Search the methods").fill("popov");
  await page.keyboard.press("Enter");
  await expect(page.locator('.chip[data-method="optimistic"]')).toHaveAttribute("aria-pressed", "true");
  await expect(app.status).toHaveAttribute("data-status", "converged");
  await page.getByTitle("Choose a problem").click();
  await page.getByLabel("Search the problems").fill("coins");
  await page.keyboard.press("Enter");
  await expect.poll(() => app.words()).toContain("equal distance");
});

test("Douglas–Rachford draws two reflections of one length from the solution, and their average", async ({ app }) => {
  await app.open("problem=two-lines&k=1&phase=2&beside=nothing");
  await expect.poll(() => app.words()).toMatch(/next s.*second reflection.*first reflection/);
  const shapes = (await app.drawn()).filter(({ points }) => points);
  const star = shapes.findLast(({ fill, points }) => fill && points.length === 10).points;
  const center = [0, 1].map((axis) => star.reduce((sum, point) => sum + point[axis], 0) / 10);
  const tips = shapes.filter(({ fill, points }) => fill && points.length === 3).map(({ points }) => points[1]);
  const [first, second, average] = tips.map(([x, y]) => Math.hypot(x - center[0], y - center[1]));
  expect(second / first).toBeCloseTo(1, 2);
  expect(average / first).toBeCloseTo(Math.cos(Math.PI / 9), 2);
});

test("six methods whose own colours are alike can be told apart in a race", async ({ app, page }) => {
  await app.open("run=dadm;douglas-rachford;ppa;idm1;projection;optimistic&tab=race&k=end");
  const swatches = page.locator(".race polygon");
  await expect(swatches).toHaveCount(6);
  for (const look of ["fill", "points"])
    expect(new Set(await swatches.evaluateAll((all, name) => all.map((each) => each.getAttribute(name)), look)).size).toBe(6);
});

test("the new sets and the terms are in the form, and have handles", async ({ app, page }) => {
  const file =
    "blocks:\n  - {name: x, size: 2, start: [-3, 3], operator: {minimize: (x1 - 3)^2 + (x2 - 2)^2}}\nshow: {ranges: {x1: [-4, 4], x2: [-4, 4]}}";
  await app.openText(file, "edit=1&k=end");
  for (const [field, choice, count, changed] of [
    ["Set", "polygon", 3, /vertices: \[\[-1\.\d+, -0\.\d+\]/],
    ["Set", "l1ball", 2, /center: \[0\.\d+, 0\.\d+\]/],
    ["Set", "halfspace", 2, /normal: \[0.707, 0.707\], offset: 1\.\d/],
    ["Set", "affine", 2, /rhs: -?1\.\d/],
    ["Set", "free", 0],
    ["Term", "l1", 2, /center: \[0\.\d+, 0\]/],
    ["Term", "l2", 1, /center: \[0\.\d+, 0\.\d+\]/],
  ]) {
    await page.getByLabel(`${field} of x`, { exact: true }).selectOption(choice);
    await page.waitForTimeout(300);
    if (count === 0) continue;
    await expect.poll(async () => (await grips(app)).length).toBe(count);
    await app.drag((await grips(app))[0], 25, -12);
    await expect.poll(() => app.source()).toMatch(changed);
    await expect(page.locator("#editor-verdict")).toContainText("Valid");
  }
});
