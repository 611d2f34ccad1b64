import { expect, test } from "./fixtures";

test("clicking the selected method plays it again with its parameters", async ({ app, page }) => {
  await app.open("problem=two-discs&run=ppdm,gamma:1.7&k=end");
  await page.locator('[data-method="ppdm"]').click();
  await expect(page).not.toHaveURL(/k=end/);
  await expect(page.getByLabel("gamma as a number", { exact: true })).toHaveValue("1.7");
});

test("Back returns to the last screen of a lesson", async ({ app, page }) => {
  await app.open("lesson=braess");
  for (const part of [1, 2]) {
    await app.button("Next").click();
    await expect(page).toHaveURL(new RegExp(`part=${part}`));
  }
  await page.goBack();
  await expect(page.locator("[data-part]")).toHaveText("2 of 6");
});

test("a start dragged in the editor goes into the file, and is undone", async ({ app, page }) => {
  await app.open("problem=one-price&edit=1&k=end");
  await expect.poll(() => app.source()).toMatch(/start: \[4.2\]/);
  const before = await app.locate();
  await app.drag(before, -60, 60);
  await expect.poll(() => app.source()).toMatch(/start: \[3\.\d+\].*lambda: \[[23]\.\d+\]/s);
  await expect(page).toHaveURL(/source=/);
  await app.button("Undo").click();
  await expect.poll(() => app.source()).toMatch(/start: \[4.2\].*lambda: \[3.6\]/s);
  await expect.poll(async () => Math.abs((await app.locate())[0] - before[0])).toBeLessThan(1);
});

test("a draft is listed with its date and its picture", async ({ app, page }) => {
  await page.clock.setFixedTime(new Date(2031, 2, 4, 15, 6));
  await app.open("problem=rotation&edit=1&k=end");
  const yaml = page.getByLabel("The problem as YAML");
  await expect.poll(() => app.source()).toMatch(/Rotation/);
  await yaml.fill((await app.source()).replace("Rotation", "Mine"));
  await expect(page).toHaveTitle("Mine · Fejér");
  await page.getByTitle("Choose a problem").click();
  const drafts = page.getByLabel("Your drafts");
  await expect(drafts.getByRole("button").first()).toContainText(/Mine.*Mar 4, 2031/);
  await expect
    .poll(() =>
      drafts
        .locator("canvas")
        .first()
        .evaluate((canvas) => canvas.drawn?.length ?? 0),
    )
    .toBeGreaterThan(2);
});
