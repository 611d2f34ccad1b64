import { expect, test } from "./fixtures";

test("a pinned run stays while its copy changes, and the table ranks a race of up to six", async ({ app, page }) => {
  await app.open("problem=arctan5&run=idm1&tab=race&k=end");
  const rows = page.locator(".race tbody tr");
  const steps = await rows.first().locator("td").nth(1).innerText();
  await app.button("Pin this run").click();
  await app.set("gamma", 0.2);
  await expect(rows).toHaveText([new RegExp(`^1 IDM-I, γ = 1.3${steps}`), /^2 IDM-I, γ = 0.2/]);
  for (const method of ["odm", "lqp1", "dadm", "extragradient"])
    await page.getByLabel("Add a method to the race").selectOption(method);
  await expect(rows.first()).toContainText("ODM");
  await expect(app.button("Pin this run")).toBeHidden();
  await expect.poll(() => app.words()).toMatch(/ODM.*LQP-1.*DADM.*Extragradient/);

  await page.getByLabel("The chart's axis").selectOption("evaluations");
  await expect.poll(() => app.words("chart")).toContain("evaluations of F");
  const evaluations = (await page.locator(".race tbody td:nth-child(4)").allInnerTexts()).map((text) =>
    Number(text.replace(",", "")),
  );
  expect(evaluations).toEqual(evaluations.toSorted((a, b) => a - b));
  await app.button("Remove ODM").click();
  await expect(rows).toHaveCount(5);
});

test("hovering a map previews a run, and clicking adopts it", async ({ app, page }) => {
  await app.open("problem=rotation&run=idm1&tab=map&map=r,gamma&k=end");
  const readout = page.locator("[data-readout]");
  await expect(readout).toContainText("Best cell");
  expect(await app.words("map")).toMatch(/steps.*current\|best\|proved range\|diverged\|limit/);
  await app.figure("map").hover({ position: { x: 150, y: 180 } });
  await expect.poll(() => app.words()).toContain("preview");
  const [, steps] = (await readout.innerText()).match(/^r = .*: (\d+ steps)/);
  await app.figure("map").click({ position: { x: 150, y: 180 } });
  await expect(app.status).toContainText(`converged in ${steps}`);
  await expect(page).toHaveURL(/run=idm1,r:[\d.]+,gamma:/);
});

test("a map can be a curve, or over start points", async ({ app, page }) => {
  await app.open("problem=swirl&tab=map&k=end");
  await page.getByLabel("Map upward").selectOption("");
  await expect(page.locator("[data-readout]")).toHaveText(/^Best cell: β = [\d.]+: \d+ steps/);
  await page.getByLabel("Map across").selectOption("start.x1");
  await expect(page.locator("[data-readout]")).toHaveText(/^Best cell: x1 = .*, x2 = /);
  await app.figure("map").click();
  await expect(page).toHaveURL(/start=x1:.*,x2:/);
});

test("Find best takes fewer steps and stays in the proved range", async ({ app, page }) => {
  await app.open("tab=map&k=end");
  const steps = async () => Number((await app.status.innerText()).match(/in (\d+) step/)?.[1]);
  const before = await steps();
  await app.button("Find best").click();
  await expect.poll(steps).toBeLessThan(before / 2);
  await expect(page.locator(".unproved")).toHaveCount(0);
});

test("a method with no parameters runs, and maps its starts", async ({ app, page }) => {
  await app.open("problem=duopoly&run=auto&k=end");
  await expect(page.getByText(/^Chosen: Interior[^=]*$/)).toBeVisible();
  await app.open("problem=swirl&run=interior&k=end&tab=map");
  await expect(page.getByText("This method has nothing to tune.")).toBeVisible();
  await expect(page.getByLabel("Map across")).toHaveValue("start.x1");
  await expect(app.button("Find best")).toBeDisabled();
  await expect(app.status).toHaveAttribute("data-status", "converged");
});

test("the view follows a run inward, a step has the whole stage, and the map opens large", async ({ app, page }) => {
  await app.open("problem=two-discs&k=60");
  const { width } = await app.figure().boundingBox();
  await app.button("Follow the run inward").click();
  await expect.poll(() => app.words()).toMatch(/\|6\.649\|.*solution/);
  await app.button("Go through this step").click();
  await expect(app.figure("plane")).toBeVisible();
  expect((await app.figure().boundingBox()).width).toBe(width);
  await app.button("Leave the step").click();
  await page.getByRole("tab", { name: "Map" }).click();
  await app.button("Large map").click();
  await expect.poll(async () => (await app.figure("map").boundingBox()).height).toBeGreaterThan(450);
});
