import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { pathToFileURL } from "node:url";
import { App, expect, test } from "./fixtures";
import { PACKED, packPage, startServer, VIZ } from "./server";

async function saved(app, info, button) {
  await app.button("Export").click();
  const [download] = await Promise.all([app.page.waitForEvent("download", { timeout: 80_000 }), app.button(button).click()]);
  await download.saveAs(info.outputPath(download.suggestedFilename()));
  return info.outputPath(download.suggestedFilename());
}

test("a packed page is small, reaches no network, and takes the same steps as the server", async ({ app, page }) => {
  expect(statSync(PACKED).size).toBeLessThan(5e6);
  await app.open();
  for (const [problem, method] of [
    ["two-discs", "ppdm"],
    ["arctan5", "lqp2"],
    ["lasso", "douglas-rachford"],
    ["pennies", "mirror-prox"],
  ]) {
    const packed = await page.evaluate(
      (request) =>
        new Promise((resolve) => {
          const [line, steps] = [fejerPacked.connect(), []];
          line.onopen = () => line.send(JSON.stringify(request));
          line.onmessage = ({ data }) => {
            const reply = JSON.parse(data);
            if (reply.type === "steps") return steps.push(...reply.steps);
            line.close();
            resolve(steps);
          };
        }),
      { type: "run", id: 1, problem, method },
    );
    const lines = execFileSync(VIZ, ["solve", problem, "--method", method, "--format", "jsonl"], { encoding: "utf8" });
    const native = lines
      .trim()
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line));
    expect(packed.length, problem).toBe(native.length);
    expect(Math.max(...native.flatMap(({ w }, k) => w.map((x, i) => Math.abs(x - packed[k].w[i])))), problem).toBeLessThan(1e-9);
  }
  const server = await startServer();
  expect(
    await page.evaluate(
      (url) =>
        fetch(url, { mode: "no-cors" }).then(
          () => "reached",
          () => "refused",
        ),
      `${server.url}/healthz`,
    ),
  ).toBe("refused");
  await server.stop();
  expect(app.complaints.splice(0).join()).toContain("Content Security Policy");
});

test("a run that would take minutes gives way to the next", async ({ app }) => {
  await app.page.goto(`${app.url}#problem=rotation&run=anchored&steps=10000000&tol=0&k=end`);
  await expect(app.k).toHaveText(/\d,\d{3}/);
  await app.button("PPDM").click();
  await app.page.getByTitle("Choose a problem").click();
  await app.page.getByText("Lasso", { exact: true }).click();
  await expect(app.status).toHaveAttribute("data-status", "converged");
});

test("a user's files stay text, and the page opens in a sandboxed frame on a static host", async ({ page }, info) => {
  const markup = "</script><img src=x onerror=alert(1)><!--";
  const files = {
    "lasso.json": { title: markup, blocks: [{ size: 2, operator: { matrix: "identity" }, start: 1 }] },
    "mine.json": { method: markup, step: "w_next = w/2" },
    "talk.json": { lesson: markup, steps: [{ text: markup, problem: "lasso", runs: [{ method: "mine" }] }] },
  };
  for (const [name, file] of Object.entries(files)) writeFileSync(info.outputPath(name), JSON.stringify(file));
  const path = packPage(
    [...Object.keys(files).map((name) => info.outputPath(name)), "--open", `#lesson=talk&x=${markup}`],
    info.outputPath("out.html"),
  );
  const host = createServer((request, response) => {
    response.setHeader("Content-Type", "text/html");
    response.end(
      request.url === "/"
        ? '<iframe sandbox="allow-scripts" src="out.html?week=3" width="1200" height="680"></iframe>'
        : readFileSync(path),
    );
  }).listen(0, "127.0.0.1");
  await once(host, "listening");
  const app = new App(page, `http://127.0.0.1:${host.address().port}`);
  await page.goto(app.url);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator(".lesson p")).toHaveText(markup);
  await expect(frame.locator("[data-status]")).toContainText("converged in 21 steps");
  await expect(frame.locator("img")).toHaveCount(0);
  await frame.getByRole("button", { name: "Edit this problem" }).click();
  await expect(frame.locator("#editor-verdict")).toContainText("Valid");
  await expect(frame.locator(".cm-line").first()).toContainText(markup);
  expect(app.complaints).toEqual([]);
  host.close();
});

test("Export saves the screen at hand as a page, from a server and from that page again", async ({ app, page }, info) => {
  const server = await startServer([], 0, process.cwd());
  const served = new App(page, server.url);
  await page.goto(`${server.url}/#problem=lasso&set=c:1&k=4`);
  const first = pathToFileURL(await saved(served, info, "The whole page as HTML")).href;
  await page.goto(first);
  await server.stop();
  await expect(app.k).toHaveText("4");
  await app.set("c", 3);
  await app.button("Share").click();
  expect(await page.getByLabel("Link", { exact: true }).inputValue()).toMatch(new RegExp(`^${first}#.*set=c:3`));
  await page.keyboard.press("Escape");
  const second = await saved(app, info, "The whole page as HTML");
  await page.goto("about:blank");
  await page.goto(pathToFileURL(second).href);
  await expect(page.getByLabel("c as a number", { exact: true })).toHaveValue("3");
  expect(app.complaints.splice(0).filter((line) => !line.includes(new URL(server.url).host))).toEqual([]);
});

test("outside a checkout, pack says what to do, and it overwrites no file of another kind", () => {
  for (const [name, advice] of [
    ["out.html", "release archive"],
    ["problem.yaml", "ending in .html"],
  ]) {
    const { status, stderr } = spawnSync(VIZ, ["pack", name], { cwd: tmpdir(), encoding: "utf8" });
    expect([status, stderr]).toEqual([2, expect.stringContaining(advice)]);
  }
});

test("a map is shared among several workers, and comes out whole", async ({ app, page }) => {
  await app.open("problem=spiral&tab=map&map=r,gamma&budget=30&k=end");
  await expect(page.locator("[data-readout]")).toContainText("Best cell", { timeout: 60_000 });
  expect(page.workers().length).toBeGreaterThanOrEqual(3);
});
