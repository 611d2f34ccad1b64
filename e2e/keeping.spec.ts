import { expect, test } from "./fixtures";

test("clicking the selected method plays it again with its parameters", async ({ app, page }) => {
  await app.open("problem=two-discs&run=ppdm,gamma:1.7&k=end");
  await page.locator('[data-method="ppdm"]').click();
  await expect(page).not.toHaveURL(/k=end/);
  await expect(page.getByLabel("gamma as a number", { exact: true })).toHaveValue("1.7");
});
