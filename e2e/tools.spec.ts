import { expect, test } from "./fixtures";

const reading = (page) => page.locator("[data-reading]");

test("a first visit offers the argument, and a second does not", async ({ app, page }) => {
  await app.open();
  await app.button(/^New here/).click();
  await expect(page.locator(".lesson h2")).toHaveText("Why these methods converge");
  await expect.poll(() => app.words()).toContain("the current here");
  expect(await app.words()).not.toMatch(/solution|start|IDM/);
  await app.open();
  await expect(app.button(/^New here/)).toHaveCount(0);
});

test("on the spiral a pair of points reads a‖u − v‖², wherever it is dragged", async ({ app, page }) => {
  await app.open("problem=spiral&tool=pair&points=-1,-1;1,0&k=0");
  await expect(reading(page)).toContainText("3: they draw together");
  await app.set("a", 0);
  await expect(reading(page)).toContainText("0: they keep their distance");
  await app.set("a", -0.5);
  await expect(reading(page)).toContainText("−2.5: they drift apart");
  await app.drag(await app.locate(({ width, points }) => width > 2.1 && points.length === 16), -60, 40);
  await expect(page).toHaveURL(/points=-1\.\d+,-1\.\d+;1,0/);
  const [x, y] = /points=([^;]*)/.exec(page.url())[1].split(",").map(Number);
  await expect(reading(page)).toContainText(`−${Number((0.5 * ((x - 1) ** 2 + y ** 2)).toPrecision(3))}:`);
});

test("probes close in on the solution only if F is monotone, and only from inside the sets", async ({ app, page }) => {
  await app.open("problem=spiral&tool=probe&k=0");
  await app.button("Drop a probe").click();
  await app.figure().click({ position: { x: 150, y: 150 } });
  await expect(reading(page)).toContainText("ahead of all 3 arrows");
  await app.set("a", -0.3);
  await expect(reading(page)).toContainText("behind 3 of 3 arrows");
  // Here −F itself points away from the solution, and it is the price that turns it round.
  await app.open("problem=duopoly&tool=probe&points=3.55,2.55&k=0");
  await expect(reading(page)).toContainText("ahead of the arrow");
  await app.open("problem=duopoly&tool=probe&points=-0.3,2&k=0");
  await expect(reading(page)).toContainText("outside the sets");
});

test("the budget bar follows the playhead, and is overdrawn by a step that moves away", async ({ app }) => {
  // From (2, 1), each step divides the squared distance by ((r + a)² + 1)/r², which is 5 here.
  await app.open("problem=spiral&set=a:1&run=idm1,r:1,gamma:1&tab=guarantee&k=2");
  await expect.poll(() => app.words("budget")).toMatch(/at the start: 5\|.*gained besides\|left: 0.2$/);
  await app.open("problem=rotation&run=idm1,r:1,gamma:2.2&tab=guarantee&k=2");
  await expect.poll(() => app.words("budget")).toContain("overdrawn");
});
