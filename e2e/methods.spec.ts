import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { TEMPLATES } from "../web/src/editor/methodTemplates";
import { expect, test } from "./fixtures";
import { drop } from "./gestures";
import { VIZ } from "./server";

const editor = (page) => page.getByLabel("The method as YAML");
const verdict = (page) => page.locator("#editor-verdict");

test("an edit reruns a method, a mistake is underlined and kept, and the copy races its original", async ({ app, page }) => {
  await app.open("problem=rotation&run=tseng&k=end");
  const before = await app.status.innerText();
  await app.button("Edit this method").click();
  await expect(verdict(page)).toContainText(/All \d+ steps kept the promise/);
  await expect(app.status).toHaveText(before);
  const text = await app.source();
  await editor(page).fill(text.replace("w_tilde - beta*(Q", "w_tilde + beta*(Q"));
  await expect(verdict(page)).toContainText("fell short");
  await expect(page.locator(".algorithm")).toContainText("\\tilde{w} + ");
  await page.keyboard.press("Control+Z");
  await expect(app.status).toHaveText(before);

  await editor(page).fill(text.replace("w_tilde - beta*(Q", "w_tilde - bta*(Q"));
  await expect(page.locator(".cm-lintRange-error")).toHaveText("bta");
  await expect(app.status).toHaveText(before);
  await expect(page).toHaveURL(/editmethod=my-tseng/);
  await page.reload();
  await expect(page.locator(".cm-lintRange-error")).toHaveText("bta");
  await app.button("Race the original").click();
  await expect(page.locator(".race tbody th")).toHaveText([/edited/, /Tseng/]);
});

test("the editor completes names, and indents a block", async ({ app, page }) => {
  await app.open();
  await app.button("All methods…").click();
  await page.getByLabel("New method").selectOption("Look ahead");
  await editor(page).fill("step: |");
  await page.keyboard.type("\nif k > 0:\nw_ne");
  await expect(page.getByRole("option", { name: /w_next/ })).toBeVisible();
  await page.waitForTimeout(150);
  await page.keyboard.press("Tab");
  await expect.poll(() => app.source()).toBe("step: |\n  if k > 0:\n    w_next");
});

test("a dropped method goes into links and the copied command, and its text stays text", async ({ app, page }, info) => {
  await app.open("problem=swirl");
  const name = "<img src=x> weights";
  await drop(page, {
    "My Weights.yaml": readFileSync("examples/methods/mirror-prox.yaml", "utf8").replaceAll("Mirror-prox", name),
  });
  await expect(page.locator('.chip[aria-pressed="true"]')).toHaveText(name);
  await expect(page.getByTitle("Choose a problem")).toContainText("pennies");
  await expect(app.status).toHaveAttribute("data-status", "converged");
  const [, steps] = /in (\d+) steps/.exec(await app.status.innerText());
  await app.button("Share").click();
  const [link, command] = await Promise.all(
    ["Link", "Command"].map((label) => page.getByLabel(label, { exact: true }).inputValue()),
  );
  const [saved] = await Promise.all([page.waitForEvent("download"), app.button(/Save the method file/).click()]);
  await saved.saveAs(info.outputPath(saved.suggestedFilename()));
  expect(execFileSync(VIZ, command.split(" ").slice(1), { cwd: dirname(info.outputPath("any")), encoding: "utf8" })).toContain(
    `${steps} steps`,
  );
  await app.open(new URL(link).hash.slice(1));
  await expect(app.status).toContainText(`${steps} steps`);
  await expect(page.locator("#app img")).toHaveCount(0);
});

test("a hunt opens its find on the guilty step, and says of no find that it is no proof", async ({ app, page }) => {
  await app.open("run=idm2&tab=guarantee");
  await app.button("Try to break it").click();
  await expect(page.locator(".hunt")).toContainText(/[1-9][\d,]* problems/);
  await app.button("Stop").click();
  await expect(page.locator(".hunt")).toContainText("no proof");
  await expect(app.button("Open the tightest case")).toBeVisible();
  await app.button("As printed").click();
  await app.button("Try to break it").click();
  await app.button("Open the counterexample").click();
  await expect(page.locator("[data-sides]")).toHaveText(/progress \S+ < promise/);
  await expect.poll(() => app.words("plane")).toContain("next");
});

test("no template is refuted", ({ browserName: _ }, info) => {
  for (const [name, text] of Object.entries(TEMPLATES)) {
    const path = info.outputPath(`${name}.yaml`);
    writeFileSync(path, text);
    expect(execFileSync(VIZ, ["hunt", path, "--seconds", "0.7"], { encoding: "utf8" })).toContain("No counterexample");
  }
});
