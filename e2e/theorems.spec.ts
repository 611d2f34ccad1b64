import { expect, middle, test } from "./fixtures";

test("the guarantee holds as proved and breaks as printed", async ({ app, page }) => {
  await app.open("run=ppdm,beta:0.2,r:0.2&tab=guarantee&steps=500");
  await expect(page.locator("[data-verdict]")).toHaveText(/^All \d+ steps kept the promise/);
  expect(await app.words("progress")).not.toContain("fell short");
  await app.button("As printed").click();
  await expect(page.locator("[data-verdict]")).toHaveText(/steps fell short/);
  expect(await app.words("progress")).toContain("fell short");
  await page.getByRole("tab", { name: "Step" }).click();
  await expect(page.locator(".misprint")).toContainText(/printed.*G\^\{-1\}.*proved/);
});

test("where no theorem applies, the panel names the assumption", async ({ app, page }) => {
  await app.open("problem=three-blocks&tab=guarantee&k=3");
  await expect(page.locator("[data-verdict]")).toHaveText("ADM's theorem is for two blocks, and this problem has 3.");
});

test("a cell of the papers' tables opens its run", async ({ app, page }) => {
  await app.open("page=tables");
  const cell = page
    .getByRole("row", { name: /PPDM as printed/ })
    .getByRole("cell")
    .last();
  await expect(cell).toHaveText("33published 39");
  await cell.getByRole("button").click();
  await expect(app.status).toContainText("converged in 33 steps");
  await page.getByText("Stopping", { exact: true }).click();
  await page.getByLabel("Stopping test").selectOption("residual");
  await expect(app.status).not.toContainText("33 steps");
});

test("a step is told phase by phase, forwards and back", async ({ app, page }) => {
  await app.open("problem=rotation&run=dadm,beta:1.5&k=0");
  await app.button("Go through this step").click();
  const names = ["Rejected trial", "Rejected trial", "Predict", "Cut", "Direction", "Stretch", "Project"];
  for (const name of names) {
    await expect(page.locator("[data-phase]")).toHaveText(name);
    await expect(page.locator(".algorithm [aria-current] .numbers")).toBeVisible();
    await app.button("Next phase").click();
  }
  await expect(app.k).toHaveText("1");
  await expect(page.locator("[data-phase]")).toHaveText("Predict");
  await page.keyboard.press("ArrowLeft");
  await expect(page.locator("[data-phase]")).toHaveText("Project");
  await expect(app.k).toHaveText("0");
});

const CUT = "#0b7f62";

/** Which side of the drawn cut the drawn solution and the drawn current point are on. */
async function sides(app, figure) {
  const drawn = (await app.drawn(figure)).filter(({ points }) => points);
  const cut = drawn.find(({ stroke, width, points }) => stroke === CUT && width === 2 && points.length === 2);
  const star = drawn.findLast(({ fill, points }) => fill && points.length === 10);
  const current = drawn.findLast(({ stroke, width }) => stroke === "#ffffff" && width === 1.5);
  if (!cut || !star || !current) return null;
  const [[ax, ay], [bx, by]] = cut.points;
  const side = ([x, y]) => Math.sign((bx - ax) * (y - ay) - (by - ay) * (x - ax));
  return side(middle(star.points)) * side(middle(current.points));
}

for (const [problem, method] of [
  ["two-discs", "ppdm"],
  ["swirl", "lqp1"],
  ["swirl", "idm2"],
  ["duopoly", "dadm"],
  ["arctan5", "idm1"],
  ["two-discs", "ye-yuan"],
  ["two-balls", "idm1"],
]) {
  test(`the drawn cut separates the point from the solution: ${method} on ${problem}`, async ({ app, page }) => {
    await page.emulateMedia({ reducedMotion: "reduce" });
    for (const k of [0, 7]) {
      await app.open(`problem=${problem}&run=${method}&k=${k}&phase=1000`);
      await expect.poll(() => sides(app, "plane")).toBe(-1);
      const edgeOn = (await app.words()).includes("edge-on");
      // The view is close on the step, and a far solution is only pointed to.
      await expect.poll(() => app.words()).toMatch(/solution/);
      if ((await app.words()).includes("to the solution")) await app.button("Fit").click();
      await expect.poll(() => sides(app, "scene")).toBe(edgeOn ? null : -1);
      expect(edgeOn && k === 0 && method === "ppdm").toBe(false);
    }
  });
}

test("γ past 2 overshoots the mirror point, and what leaves the plane is called a shadow", async ({ app, page }) => {
  await app.open("problem=rotation&run=idm1&k=0&phase=3");
  const radii = async () =>
    (await app.words("plane"))
      .match(/radius ([\d.]+)\|after the step, ([\d.]+)/)
      ?.slice(1)
      .map(Number) ?? [];
  await expect.poll(() => app.words("plane")).toMatch(/γ = 1\|γ = 2/);
  const [before, inside] = await radii();
  expect(inside).toBeLessThan(before);
  await app.set("gamma", 2.5);
  await expect(page.getByText("overshoots the mirror point")).toBeVisible();
  expect((await radii())[1]).toBeGreaterThan(before);
  await app.open("run=dadm&k=0&phase=1000");
  await expect.poll(() => app.words("plane")).toContain("(shadow)");
});

test("lqp2 shows the steps in which it deflects, and only those", async ({ app, page }) => {
  await app.open("problem=swirl&run=lqp2&k=end");
  await expect.poll(() => app.words()).toContain("LQP-2");
  expect(await app.words()).not.toContain("deflected");
  await app.openFile(
    "internal/solve/testdata/problems/deflected.json",
    "run=lqp2,beta:5,mu:0.01,eta:0.99,r:0.5,rho:0.01&k=1&phase=3",
  );
  await expect(page.getByText("so it is deflected")).toBeVisible();
  await expect.poll(() => app.words()).toContain("deflected");
});
