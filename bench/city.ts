// Measures the map of a large network in headless Chromium. Run with: npx tsx bench/city.ts NAME_net.tntp
import { resolve } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "../e2e/chromium";
import install from "../e2e/install";
import { startServer } from "../e2e/server";

install();
const server = await startServer([resolve(process.argv[2])]);
const browser = await chromium.launch(launchOptions);
const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });

// These run in the page. They are text because the TypeScript loader would add helpers that the page lacks.
const PROBE = `
  addEventListener("click", () => { window.clickedAt = performance.now(); window.waited = 0; }, true);
  const write = CanvasRenderingContext2D.prototype.fillText;
  CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
    if (text === "flow rose") requestAnimationFrame(() => setTimeout(() => { window.waited ||= performance.now() - clickedAt; }));
    if (text.startsWith("cheapest trip")) window.drawings++;
    write.call(this, text, ...rest);
  };
`;
/** Moves the held pointer once in every frame, and counts how often the map is drawn anew. */
const PAN = `new Promise((resolve) => {
  const [map, began] = [document.querySelector('[data-figure="network"]'), performance.now()];
  let frames = 0;
  window.drawings = 0;
  const tick = (now) => {
    map.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX: X + 60 * Math.sin(++frames / 10), clientY: Y }));
    if (now - began < 4000) requestAnimationFrame(tick);
    else resolve((1000 * Math.min(frames, drawings)) / (now - began));
  };
  requestAnimationFrame(tick);
})`;

await page.addInitScript(PROBE);
await page.goto(`${server.link}&k=end`);
await page.waitForSelector('[data-status="converged"]');
const box = await page.locator('[data-figure="network"]').boundingBox();
if (!box) throw new Error("the page shows no network");
const [x, y] = [box.x + box.width / 2, box.y + box.height / 2];

for (const action of ["Close road", "Halve"]) {
  const waits: number[] = [];
  for (let i = 0; waits.length < 7 && i < 40; i++) {
    await page.mouse.click(x + 7 * i, y - 60 + 13 * (i % 10));
    await page.waitForTimeout(300);
    if (!(await page.getByRole("button", { name: "Halve", disabled: false }).isVisible())) continue;
    await page.getByRole("button", { name: action }).click();
    while (!(await page.evaluate(`waited || !!document.querySelector('[data-status="infeasible"]')`)))
      await page.waitForTimeout(200);
    const waited = await page.evaluate<number>("waited");
    if (waited) waits.push(waited);
    await page.getByRole("button", { name: "Restore all" }).click();
    await page.waitForTimeout(2500);
  }
  waits.sort((a, b) => a - b);
  console.log(
    `${action}: median ${waits[waits.length >> 1].toFixed(0)} ms, longest ${waits.at(-1)?.toFixed(0)} ms (${waits.length})`,
  );
}

await page.mouse.move(x, y);
await page.mouse.down();
const rate = await page.evaluate<number>(PAN.replace("X +", `${x} +`).replace("Y })", `${y} })`));
console.log(`pan: ${rate.toFixed(1)} frames a second`);
await browser.close();
await server.stop();
