// Films the README's animation from the real page. Needs ffmpeg. Run with: npx tsx scripts/film.ts
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "../e2e/chromium";
import install from "../e2e/install";
import { startServer } from "../e2e/server";

install();
const [server, browser] = await Promise.all([startServer(), chromium.launch(launchOptions)]);
const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, reducedMotion: "reduce" });
const folder = mkdtempSync(join(tmpdir(), "fejer-film-"));
let frames = 0;

async function hold(count: number): Promise<void> {
  await page.waitForTimeout(count > 1 ? 1500 : 150);
  for (let i = 0; i < count; i++) await page.screenshot({ path: join(folder, `${String(frames++).padStart(3, "0")}.png`) });
}

async function shoot(fragment: string, count = 1): Promise<void> {
  await page.goto(`${server.url}/#${fragment}`);
  await hold(count);
}

const upTo = (count: number) => Array.from({ length: count }, (_, i) => i);

await shoot("k=0", 2);
for (const i of upTo(22)) await shoot(`k=${(i * (1 + i / 14)) / 2}`);
for (const phase of upTo(4)) await shoot(`problem=rotation&run=idm1,r:1,gamma:1&beside=nothing&k=0&phase=${phase}`, 5);
for (const i of upTo(15))
  await shoot(`problem=rotation&run=idm1,r:1,gamma:${(1 + i / 10).toFixed(1)}&beside=nothing&k=0&phase=3`, i === 14 ? 5 : 1);
const race = "problem=rock-paper-scissors&run=projection,beta:0.2;ppdm;extragradient,beta:0.3&active=2&tab=map&steps=200";
await shoot(`${race}&k=0`, 2);
for (const k of upTo(24)) await shoot(`${race}&k=${k}`, k === 23 ? 6 : 1);

const lines = "problem=two-lines&run=alternating;douglas-rachford&active=1&tab=race";
await shoot(`${lines}&k=0`, 2);
for (const k of upTo(12)) await shoot(`${lines}&k=${3 * k}`, k === 11 ? 6 : 1);
await shoot("run=idm2,printed&tab=guarantee&k=end", 4);
for (const name of ["Try to break it", "Open the counterexample"]) await page.getByRole("button", { name }).click();
await hold(12);

const filter = "scale=1024:-1:flags=lanczos,split[a][b];[a]palettegen=max_colors=128[p];[b][p]paletteuse=dither=none";
execFileSync("ffmpeg", [
  "-y",
  "-loglevel",
  "error",
  "-framerate",
  "7",
  "-i",
  join(folder, "%03d.png"),
  "-vf",
  filter,
  "docs/fejer.gif",
]);
rmSync(folder, { recursive: true });
await Promise.all([browser.close(), server.stop()]);
