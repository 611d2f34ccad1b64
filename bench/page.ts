// Measures the page in headless Chromium. Run with: npx tsx bench/page.ts [--packed] [MEASURE...]
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { chromium, type Page } from "@playwright/test";
import { launchOptions } from "../e2e/chromium";
import install from "../e2e/install";
import { PACKED, startServer } from "../e2e/server";

install();
const server = await startServer();
const packed = process.argv.includes("--packed");
const address = packed ? pathToFileURL(PACKED).href : `${server.url}/`;
const browser = await chromium.launch(launchOptions);

const percentile = (values: number[], share: number) => values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];
const spread = (values: number[]) =>
  `median ${percentile(values, 0.5).toFixed(1)} ms, p95 ${percentile(values, 0.95).toFixed(1)} ms`;

type Timing = [drawn: number, shown: number];
const both = (all: Timing[]) => `drawn ${spread(all.map(([drawn]) => drawn))}, shown ${spread(all.map(([, shown]) => shown))}`;

/**
 * Runs in the page. A change is timed from its input event until the run that it asked for is on the canvas,
 * and until the end of the frame that shows it.
 * It is text because the TypeScript loader would add helpers that the page lacks.
 */
const PROBE = `
  window.probe = { latencies: [], firstMoves: [] };
  let inputAt = 0;
  const asked = new Map();
  for (const type of ["input", "pointermove"]) addEventListener(type, () => { inputAt = performance.now(); }, true);
  const afterFrame = (then) => requestAnimationFrame(() => { const c = new MessageChannel(); c.port1.onmessage = then; c.port2.postMessage(0); });
  const [line, post] = ${packed} ? [Worker.prototype, "postMessage"] : [WebSocket.prototype, "send"];
  const send = line[post];
  line[post] = function (text) {
    if (!this.watched) this.addEventListener("message", ({ data }) => {
      const since = asked.get(/^{"type":"done","id":(\\d+)/.exec(data)?.[1]);
      const drawn = performance.now() - since;
      if (since) afterFrame(() => probe.latencies.push([drawn, performance.now() - since]));
    });
    this.watched = true;
    if (inputAt && text.includes?.('"type":"run"')) asked.set(/"id":(\\d+)}$/.exec(text)[1], inputAt);
    send.call(this, text);
  };
  const clear = CanvasRenderingContext2D.prototype.clearRect;
  CanvasRenderingContext2D.prototype.clearRect = function (...args) {
    const running = probe.firstMoves.length < 2 && document.querySelector('[data-status="converged"]');
    if (running && this.canvas.matches('[data-figure="scene"] > :last-child')) afterFrame(() => probe.firstMoves.push(performance.now()));
    clear.apply(this, args);
  };
`;

async function open(fragment: string, prepare = (_: Page) => {}): Promise<Page> {
  const page = await (await browser.newContext({ viewport: { width: 1280, height: 720 } })).newPage();
  prepare(page);
  // A new context starts its processes in the background, which is the browser's cost and not the page's.
  await page.goto(`${server.url}/healthz`);
  await page.waitForTimeout(1000);
  await page.addInitScript(PROBE);
  await page.goto(`${address}#${fragment}`);
  await page.waitForSelector("[data-status]:not([data-status=running])");
  return page;
}

async function firstLoad(): Promise<string> {
  const times: number[] = [];
  let scripts: Promise<Buffer>[] = [];
  let bytes = 0;
  for (let i = 0; i < 7; i++) {
    scripts = [];
    const page = await open("", (p) => p.on("response", (r) => r.url().endsWith(".js") && scripts.push(r.body())));
    await page.waitForFunction("probe.firstMoves.length >= 2");
    times.push(await page.evaluate<number>("probe.firstMoves[1]"));
    await page.waitForSelector(".katex");
    bytes = (await Promise.all(scripts)).reduce((sum, script) => sum + gzipSync(script).length, 0);
    await page.context().close();
  }
  return `median ${percentile(times, 0.5).toFixed(0)} ms with an empty cache; ${(bytes / 1000).toFixed(0)} kB of gzipped script`;
}

/** Holds the mouse on a point and sweeps it back and forth, one move at a time. */
async function sweep(page: Page, x: number, y: number, moves: number): Promise<Timing[]> {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.waitForTimeout(100);
  await page.evaluate("probe.latencies = []");
  for (let i = 1; i <= moves; i++) {
    await page.mouse.move(x - 2 * Math.abs((i % 20) - 10), y);
    await page.waitForTimeout(25);
  }
  await page.mouse.up();
  return page.evaluate<Timing[]>("probe.latencies");
}

async function sweepSlider(page: Page, moves: number): Promise<Timing[]> {
  const box = await page.locator("[data-slider] input[type=range]").first().boundingBox();
  return box ? sweep(page, box.x + box.width * 0.5, box.y + box.height / 2, moves) : [];
}

async function latency(): Promise<string> {
  const [slider, drag]: Timing[][] = [[], []];
  for (const problem of ["two-discs", "one-price", "rotation", "swirl", "duopoly", "general-vi"]) {
    // The view is centred on the start, so that the mouse knows where to find it.
    const names = problem === "one-price" ? "x:1,λ:1" : "x1:1,x2:1";
    const page = await open(`problem=${problem}&k=end&start=${names}&camera=1,1,6,6,0,0`);
    slider.push(...(await sweepSlider(page, 50)));
    const box = await page.locator('[data-figure="scene"]').boundingBox();
    if (box) drag.push(...(await sweep(page, box.x + box.width / 2 + 20, box.y + box.height / 2 - 3, 50)));
    await page.context().close();
  }
  return `slider: ${both(slider)} (${slider.length}); start: ${both(drag)} (${drag.length})`;
}

const COUNT_FRAMES = `new Promise((resolve) => {
  const began = performance.now();
  let frames = 0;
  const tick = (now) => (now - began < MS ? requestAnimationFrame(tick, frames++) : resolve((1000 * frames) / (now - began)));
  requestAnimationFrame(tick);
})`;

async function framesPerSecond(
  fragment: string,
  seconds: number,
  meanwhile = (page: Page) => page.keyboard.press("Space"),
): Promise<string> {
  const page = await open(`${fragment}&k=0`);
  await page.waitForTimeout(2500);
  const [rate] = await Promise.all([page.evaluate<number>(COUNT_FRAMES.replace("MS", String(1000 * seconds))), meanwhile(page)]);
  const k = await page.locator("[data-k]").innerText();
  await page.context().close();
  return `${rate.toFixed(1)} frames a second, to k = ${k}`;
}

async function turn(page: Page): Promise<void> {
  await page.keyboard.press("Space");
  await page.mouse.move(400, 200);
  await page.mouse.down();
  for (const until = Date.now() + 5000; Date.now() < until; ) await page.mouse.move(400 + 100 * Math.sin(Date.now() / 400), 200);
}

async function memory(fragment: string): Promise<string> {
  const page = await open(fragment);
  const session = await page.context().newCDPSession(page);
  const heap = async () => {
    await page.evaluate("probe.latencies = []");
    await session.send("HeapProfiler.collectGarbage");
    return `${((await session.send("Runtime.getHeapUsage")).usedSize / 1e6).toFixed(1)} MB`;
  };
  const readings: string[] = [];
  for (let round = 0; round < 3; round++) {
    for (let i = 0; i < 500; i++) await page.getByLabel("gamma as a number").fill((0.5 + (500 * round + i) / 1500).toFixed(4));
    readings.push(await heap());
  }
  await page.context().close();
  return `heap after 500, 1,000 and 1,500 changes: ${readings.join(", ")}`;
}

const sixCircling = [0.05, 0.08, 0.1, 0.12, 0.15, 0.2].map((beta) => `projection,beta:${beta}`).join(";");
const MEASURES: Record<string, () => Promise<string>> = {
  load: firstLoad,
  latency,
  "latency-map": async () => {
    const page = await open("k=end&tab=map&map=beta,gamma&budget=1000000&tol=0&steps=100");
    const times = await sweepSlider(page, 100);
    await page.context().close();
    return both(times);
  },
  "play-2d": () => framesPerSecond(`run=${sixCircling}`, 22),
  "play-3d": () => framesPerSecond(`problem=two-balls&run=${sixCircling}`, 22),
  "turn-3d": () => framesPerSecond("problem=two-balls", 5, turn),
  memory: () => memory("k=3"),
};

const wanted = process.argv.slice(2).filter((word) => word !== "--packed");
for (const [name, measure] of Object.entries(MEASURES)) {
  if (wanted.length === 0 || wanted.includes(name)) console.log(`${name}: ${await measure()}`);
}
await browser.close();
await server.stop();
