import { readFileSync, writeFileSync } from "node:fs";
import { parseMatrix, parseVector } from "../web/src/editor/matrix";
import { expect, test } from "./fixtures";
import { drop, grips } from "./gestures";
import { startServer } from "./server";

const yaml = (page) => page.getByLabel("The problem as YAML");

test("matrices are read as spreadsheets, MATLAB and NumPy write them", () => {
  for (const text of [
    "2\t-1\r\n0.5\t3\r\n",
    "2, -1\n.5, 3",
    "2;-1\n0.5;3",
    "A = [2 -1; .5 3];",
    "[2, ...\n -1\n 0.5 3]",
    "ans =\n\n   1.0e+03 *\n\n    0.0020   -0.0010\n    0.0005    0.0030",
    "np.array([[2, -1],\n  [0.5, 3]], dtype=float)",
    "[[ 2.  -1. ]\n [ 5.e-01  3. ]]",
  ]) {
    expect(parseMatrix(text), text).toEqual([
      [2, -1],
      [0.5, 3],
    ]);
  }
  expect(parseMatrix("1,5\t2")).toEqual([["1,5", 2]]);
  expect(parseVector("a - 2, max(1, 2), -3")).toEqual(["a - 2", "max(1, 2)", -3]);
});

test("the form, the YAML and the picture follow each other, with undo and redo", async ({ app, page }) => {
  await app.open("problem=duopoly&k=end");
  await app.button("Edit this problem").click();
  await page.getByLabel("F1 of x").fill("2x₁ + x_2 − 11");
  await expect.poll(() => app.source()).toMatch(/2x₁ \+ x_2 − 11/);
  await expect(page.locator(".typeset").first()).toContainText("2\\,x_{1}+x_{2}-11");
  await expect(app.status).toContainText("price 1");
  await yaml(page).fill((await app.source()).replace("<= capacity", "≤ 4"));
  await expect(page.getByLabel("(1) of the constraints", { exact: true })).toHaveValue("x1 + x2 ≤ 4");
  await expect(app.status).toContainText("price 4");
  await app.button("Undo").click();
  await expect(app.status).toContainText("price 1");
  await page.keyboard.press("Control+Shift+Z");
  await expect(app.status).toContainText("price 4");
});

test("a mistake is marked, keeps the picture, and survives a reload", async ({ app, page }) => {
  await app.open("problem=duopoly&edit=1&k=end");
  const field = page.getByLabel("F2 of x", { exact: true });
  await field.fill("x1 + 1/2x2");
  await expect(field).toHaveAttribute("aria-invalid", "true");
  await expect(page.locator("#editor-verdict")).toHaveText(/^line \d+, blocks\[1\].operator.formulas\[2\]: .*ambiguous/);
  await expect(page.locator(".cm-lintRange-error")).toBeVisible();
  await expect(app.status).toContainText("price 0.5");
  await page.reload();
  await expect(field).toHaveValue("x1 + 1/2x2");
  await expect(app.status).toContainText("price 0.5");
  await app.open("problem=rotation&page=gallery");
  await page.getByLabel("Your drafts").getByRole("button").first().click();
  await expect(field).toHaveValue("x1 + 1/2x2");
});

test("a ball, a box and a constraint line can be dragged", async ({ app, page }) => {
  await app.open("page=gallery");
  await app.button("New problem").click();
  await expect.poll(() => app.source()).toMatch(/radius: 3/);
  await expect(app.status).toHaveAttribute("data-status", "converged");
  await app.button("Pause").click();
  for (const [grip, changed] of [
    [0, /center: \[0\.\d+, 0\.\d+\]/],
    [1, /radius: [23]\.\d/],
    [2, /x1 \+ x2 <= [12]\.\d/],
    [3, /\d\*x1 \+ [\d.]+\*x2 <= /],
  ]) {
    await app.drag((await grips(app))[grip], 25, -12);
    await expect.poll(() => app.source()).toMatch(changed);
    await expect(page.locator("#editor-verdict")).toContainText("Valid");
    await page.waitForTimeout(300);
  }
  await app.button("Undo").click();
  await expect.poll(() => app.source()).toMatch(/- x1 \+ x2 <= /);
  await page.getByLabel("Set of x").selectOption("box");
  await expect.poll(async () => (await grips(app)).length).toBe(6);
  await page.waitForTimeout(300);
  await app.drag((await grips(app))[1], -30, 0);
  await expect.poll(() => app.source()).toMatch(/upper: \[1\.\d+, 2\]/);
});

test("a pasted matrix, a new block and a new slider go into the file, which saves and shares whole", async ({ app, page }) => {
  await app.open("problem=rotation&edit=1");
  await page.getByLabel("Form of F of x").selectOption("matrix");
  await page.getByLabel("Matrix of F of x").fill("[1 2; -2 1]");
  for (const name of ["Add a block", "Add a slider", "Add a constraint"]) await app.button(name).click();
  await page.getByLabel("Title").fill("Mine");
  await expect(page).toHaveTitle("Mine · Fejér");
  const [download] = await Promise.all([page.waitForEvent("download"), app.button("Save").click()]);
  const saved = readFileSync(await download.path(), "utf8");
  expect(download.suggestedFilename()).toBe("mine.yaml");
  expect(saved).toMatch(/matrix: \[\[1, 2\], \[-2, 1\]\].*name: y.*x1 >= -1/s);
  await page.waitForTimeout(700);
  const fragment = new URL(page.url()).hash.slice(1);
  await page.evaluate(() => localStorage.clear());
  await app.open(fragment);
  await expect.poll(() => app.source()).toBe(saved);
});

test("files open by drop, by picker and from the command line, however they were saved", async ({ app, page }, info) => {
  const text = "title: Café\r\nblocks: [{size: 2, operator: {formulas: [-x1, x2]}, start: 1}]\r\n";
  await app.open();
  await drop(page, { "a.yaml": Buffer.from(`\ufeff${text}`, "utf16le") });
  await expect(page).toHaveTitle("Café · Fejér");
  await expect(page.getByText(/F is not monotone on block x: at u = /)).toBeVisible();

  await page.getByTitle("Choose a problem").click();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), app.button("Open a file…").click()]);
  await chooser.setFiles({ name: "b.yaml", mimeType: "text/plain", buffer: Buffer.from(text.replace("size", "sise"), "latin1") });
  await expect.poll(() => app.source()).toMatch(/Café/);
  await expect(page.locator("#editor-verdict")).toContainText('did you mean "size"');

  const path = info.outputPath("limits.yaml");
  writeFileSync(path, "blocks: [{size: 1}]\nconstraints: [x <= 0, x >= 1e-4]");
  const server = await startServer([path]);
  await app.open(new URL(server.link).hash.slice(1), server.url);
  await expect(app.status).toContainText("Constraints 1 and 2 together are always missed");
  await page.close();
  await server.stop();
});

test("a dropped network is laid out and drawn live, and a limit gets its toll", async ({ app, page }) => {
  await app.open();
  await drop(page, { "Town_net.tntp": "1 2 10 1 10 1 1 ;\n1 3 2.5 1 5 1 1 ;\n3 2 1 1 0 0 1 ;\n" });
  await expect(page.getByText("also needs Town_trips.tntp")).toBeVisible();
  await drop(page, { "Town_trips.tntp": "Origin 1\n2 : 10;" });
  await expect(page).toHaveTitle("Town · Fejér");
  const early = await app.pixels("network");
  await expect.poll(() => app.pixels("network")).not.toBe(early);
  await page.keyboard.press("End");
  await expect.poll(() => app.words("network")).toMatch(/cheapest trip 15 · relative gap/);
  await page.getByRole("tab", { name: "Links" }).click();
  await page.getByLabel("Limit on 1 → 3").fill("2");
  await page.keyboard.press("Enter");
  await expect(page.getByRole("row", { name: /^1 → 3/ }).getByRole("cell")).toHaveText(["2", "9", "44%", "9", ""]);
});

test("Braess's toll shortens every trip", async ({ app }) => {
  await app.open("problem=braess&k=end");
  await expect.poll(() => app.words("network")).toContain("cheapest trip 92 ");
  await app.set("toll", 14);
  await expect.poll(() => app.words("network")).toMatch(/bridge\|flow 0\|time 10\|toll 14.*cheapest trip 83 /);
});

test("renaming a block renames its variables, and lists can be fitted to a new size", async ({ app, page }) => {
  await app.open("problem=duopoly&edit=1&k=end");
  await page.getByLabel("Name of block 1").fill("");
  await page.keyboard.type("out");
  await expect.poll(() => app.source()).toMatch(/2\*out1 \+ out2 - 10.*out1 \+ out2 <= capacity/s);
  await expect.poll(() => app.words()).toContain("out|1|  output of firm 1");
  await page.getByLabel("Size of out").fill("12");
  await expect(page.locator("#editor-verdict")).toContainText("needs 12 formulas, not 2");
  await app.button("Make every list 12 long").click();
  await expect(page.locator("#editor-verdict")).toContainText("Valid");
});

test("a run that stands still is shown with its set around it", async ({ app }) => {
  await app.openText("blocks: [{size: 2, set: {type: ball, radius: 1}, operator: {matrix: identity}}]", "run=ppdm");
  await expect.poll(() => app.words()).toContain("|−1|−0.5|0|0.5|1|");
});

test("a dropped QPS file is solved, edited and saved as what it is", async ({ app, page }) => {
  // Minimize x² − 4x + y² with x + y ≥ 4: the least is −2, at (3, 1).
  const qps = `NAME SMALL
ROWS
 N COST
 G SUM
COLUMNS
 X COST -4 SUM 1
 Y SUM 1
RHS
 RHS SUM 4
QUADOBJ
 X X 2
 Y Y 2
ENDATA
`;
  await app.open();
  await drop(page, { "small.QPS": qps });
  await expect(page).toHaveTitle("SMALL · Fejér");
  await page.keyboard.press("End");
  await expect(app.status).toHaveAttribute("data-status", "converged");
  await expect(app.status).toContainText(/objective −2\b/);
  await app.button("Edit this problem").click();
  await page.getByLabel("The problem as QPS").fill(qps.replace("Y SUM", "Y SUN"));
  await expect(page.locator("#editor-verdict")).toContainText('line 7: no row is named "SUN"');
  const [download] = await Promise.all([page.waitForEvent("download"), app.button("Save").click()]);
  expect(download.suggestedFilename()).toBe("small.qps");
});
