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
