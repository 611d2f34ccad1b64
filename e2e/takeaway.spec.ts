import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "./fixtures";
import { VIZ } from "./server";

async function saved(app, name) {
  const [download] = await Promise.all([app.page.waitForEvent("download"), app.button(name).click()]);
  return readFileSync(await download.path());
}

test("a shared link restores the very pixels, and its command gives the same run", async ({ app, page }) => {
  await app.open("problem=arctan5&run=ppdm,printed&set=rho:20&start=λ:1&k=4");
  await app.set("gamma", 0.7);
  await app.drag(await app.locate(), -60, 20);
  await app.button("Share").click();
  const [link, command] = [
    await page.getByLabel("Link", { exact: true }).inputValue(),
    await page.getByLabel("Command").inputValue(),
  ];
  const solved = JSON.parse(execSync(`${command.replace("viz", VIZ)} --format json`, { encoding: "utf8" }));
  await expect(app.status).toContainText(`converged in ${solved.iterations.toLocaleString("en")} steps`);
  const picture = await app.pixels();
  await app.open(new URL(link).hash.slice(1));
  await expect.poll(async () => (await app.pixels()) === picture).toBe(true);
});

// A link that a release has written must open in every later one. Add to this list; never change it.
test("links of version 1 open whole", async ({ app, page }) => {
  await app.open(
    "v=1&problem=duopoly&run=dadm,gamma:1.2;idm2,beta:0.3,r:3,printed&active=1&set=capacity:4&start=x1:2,x2:5&paper=1&tol=0.0001&steps=500" +
      "&axes=x1,%CE%BB&camera=2,-2,4,4,0.5,0.4&beside=coordinates&nofield=1&nopredictors=1&tab=map&against=evaluations&parts=1&map=gamma&budget=200&k=3&speed=2",
  );
  await expect(page.locator(".notice")).toHaveCount(0);
  await expect(app.button("As printed")).toHaveAttribute("aria-pressed", "true");
  await expect(page.getByLabel("capacity as a number")).toHaveValue("4");
  await expect(page.getByLabel("Second axis")).toHaveValue("λ");
  await expect(page.getByLabel("Steps for each cell")).toHaveValue("200");
  await expect(page.getByRole("tab", { name: "Race (2)" })).toBeVisible();
  await expect(app.k).toHaveText("3");
  await app.open(
    "v=1&run=ppdm&source=BcGxDYAwDATAnil-gDRQeg1KRBGIC4tAkPMFEGV37mjMKphZXNOw5bIfVbC0ap8KpoDK6BSMAeVWjywuaGek2yOwpBeNb-_rDw",
  );
  await expect(app.status).toHaveAttribute("data-status", "converged");
  await expect(page).toHaveTitle("Stored · Fejér");
  await app.open("v=2&problem=swirl&tol=oops");
  await expect(page.getByText("from a newer Fejér")).toBeVisible();
});

test("an embed link shows only the chosen controls", async ({ app, page }) => {
  await app.open("problem=duopoly");
  await app.button("Share").click();
  await page.getByLabel("β", { exact: true }).uncheck();
  await page.getByLabel("residual chart").check();
  await app.open(new URL(await page.getByLabel("Embed link").inputValue()).hash.slice(1));
  await expect(page.locator("[data-slider]")).toHaveText([/stretch/, /capacity/]);
  await expect(app.figure("chart")).toBeVisible();
  await expect(page.locator("header, [data-method], [role=tab]")).toHaveCount(0);
});

test("figures and tables export, with users' text kept as text", async ({ app, page }) => {
  const file =
    'title: "=1+1 <b>"\nblocks: [{size: 2, operator: {formulas: [x2, -x1]}, start: [1, -2]}]\nshow: {labels: {x1: "a<b&c"}}';
  await app.openText(file, "run=idm1;dadm&tab=map&k=end");
  await expect(page.locator("[data-readout]")).toBeVisible();
  await app.button("Export").click();
  for (const [name, words] of [
    ["Scene", /IDM-I.*DADM.*solution/],
    ["Residual chart", /residual.*IDM-I.*DADM/],
    ["Map", /proved range/],
  ]) {
    const png = await saved(app, `${name} as PNG`);
    expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.length > 30_000]).toEqual(["PNG", 2100, true]);
    const svg = await page.evaluate(
      (text) => {
        const parsed = new DOMParser().parseFromString(text, "image/svg+xml");
        return {
          root: parsed.documentElement.tagName,
          words: parsed.documentElement.textContent,
          odd: parsed.querySelector("parsererror, b") !== null,
        };
      },
      String(await saved(app, `${name} as SVG`)),
    );
    expect(svg).toEqual({ root: "svg", words: expect.stringMatching(words), odd: false });
  }
  expect(String(await saved(app, "Iterates as CSV"))).toMatch(/^k,x1,x2,residual\r\n0,1,-2,2.236/);
  expect(String(await saved(app, "Race table as CSV"))).toMatch(
    /\r\n'=1\+1 <b>,1,IDM-I,"β = 1, γ = 1.3, r = 1.5",converged,\d+,/,
  );
});

test("an export has the shape asked for, with the field drawn across it", async ({ app }) => {
  await app.open("problem=rotation&run=idm1;dadm&k=end");
  await app.button("Export").click();
  for (const [shape, ratio] of [
    ["4:3", 4 / 3],
    ["Square", 1],
    ["16:9", 16 / 9],
  ]) {
    await app.button(shape).click();
    for (const name of ["Scene", "Residual chart"]) {
      const png = await saved(app, `${name} as PNG`);
      expect(png.readUInt32BE(16) / png.readUInt32BE(20)).toBeCloseTo(ratio, 2);
    }
  }
  const arrows = String(await saved(app, "Scene as SVG")).matchAll(/d="M([\d.]+)[^"]*" fill="#b4bcc7"/g);
  expect(Math.max(...Array.from(arrows, ([, x]) => Number(x)))).toBeGreaterThan(780);
});

test("a 3-D run exports as a PNG and as a video that plays", async ({ app, page }) => {
  await app.open("problem=two-balls&run=adm&speed=4&k=end");
  await app.button("Export").click();
  await expect(app.button("Scene as SVG")).toBeDisabled();
  expect((await saved(app, "Scene as PNG")).length).toBeGreaterThan(50_000);
  const video = await saved(app, "Animation as video");
  await page.goto("about:blank");
  const [width, moved] = await page.evaluate(async (base64) => {
    const player = Object.assign(document.createElement("video"), {
      muted: true,
      src: URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))])),
    });
    const frame = () => {
      const canvas = document.createElement("canvas");
      canvas.getContext("2d").drawImage(player, 0, 0, 300, 150);
      return canvas.toDataURL();
    };
    await new Promise((resolve) => player.addEventListener("loadeddata", resolve));
    const first = frame();
    await Promise.all([player.play(), new Promise((resolve) => player.addEventListener("ended", resolve))]);
    return [player.videoWidth, frame() !== first];
  }, video.toString("base64"));
  expect([width > 600, moved]).toEqual([true, true]);
});
