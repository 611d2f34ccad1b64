import { execSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { gatherNetwork } from "../web/src/editor/network";
import { expect, middle, test } from "./fixtures";
import { startServer, VIZ } from "./server";

const TWO_WAYS = `
roads:
  nodes: {a: [0, 0], b: [2, 0], c: [1, 1]}
  links:
    - {from: a, to: b, time: 1 + v}
    - {from: a, to: c, time: 5 + v}
    - {from: c, to: b, time: 0}
  trips: [{from: a, to: b, demand: 10}]
`;
const [ROSE, FELL] = ["#e06c00", "#0a58a8"];

test("a click closes a road, and the map shows where flow rose and fell", async ({ app, page }) => {
  await app.openText(TWO_WAYS, "k=end");
  await expect.poll(() => app.words("network")).toContain("flow 7|time 8");
  const segments = async (color: string) =>
    (await app.drawn("network")).filter(({ stroke, width }) => stroke === color && width > 10).flatMap(({ points }) => points)
      .length / 2;
  const busiest = (await app.drawn("network")).find(({ width }) => width === 17);
  const [x, y] = middle(busiest.points);
  await app.figure("network").click({ position: { x, y } });
  await app.button("Close road").click();
  await expect(page.getByRole("region", { name: "Link 1", exact: true })).toContainText("a → b flow 0, was 7, toll 14");
  await expect.poll(() => app.words("network")).toMatch(/flow rose\|fell.*closed/);
  expect([await segments(ROSE), await segments(FELL)]).toEqual([2, 2]); // the picked road is drawn twice

  await expect(page).toHaveURL(/set=limit\.1:0/);
  await page.reload();
  await expect.poll(() => segments(FELL)).toBe(1);
  await app.button("Restore all").click();
  await expect.poll(() => app.words("network")).toMatch(/30% delay.*flow 7\|time 8/);
});

test("a method for roads is offered only on roads", async ({ app }) => {
  await app.open("k=end");
  await expect(app.button("Routes")).toHaveCount(0);
  await app.open("problem=grid-city&run=routes;idm1&tab=race&k=end");
  await expect(app.button("Routes").first()).toHaveAttribute("aria-pressed", "true");
  await expect(app.status).toHaveAttribute("data-status", "converged");
});

const [NET, TRIPS] = ["<NUMBER OF LINKS> 1\n1 2 10 1 10 1 1 ;\n", "Origin 1\n2 : 7;\n"];

test("dropped files are told apart by their names, or else by what they hold", () => {
  const gather = (...names: string[]) =>
    JSON.parse(gatherNetwork(names.map((name, i) => ({ name, text: [NET, TRIPS, "1 0 0"][i] }))));
  expect(gather("X_network_2016_01.tntp", "X_trips_am.tntp", "X_Nodes.tntp").roads).toEqual({
    net: NET,
    trips: TRIPS,
    nodes: "1 0 0",
  });
  expect(gather("roads.tntp", "demand.tntp", "roads_flow.tntp")).toEqual({
    format: 1,
    title: "roads",
    roads: { net: NET, trips: TRIPS },
  });
  expect(() => gather("Y_Net.tntp")).toThrow("also needs Y_trips.tntp");
});

test("the copied command names the trips file", async ({ app, page }, info) => {
  const folder = info.outputPath();
  mkdirSync(`${folder}/rush`, { recursive: true });
  writeFileSync(`${folder}/town_net.tntp`, NET);
  writeFileSync(`${folder}/rush/am.txt`, TRIPS);
  const server = await startServer(["town_net.tntp", "--trips", "rush/am.txt"], 0, folder);
  await app.open("problem=town", server.url);
  await app.button("Share").click();
  await expect.poll(() => page.getByLabel("Command").inputValue()).toContain("viz solve town_net.tntp --trips rush/am.txt");
  const command = await page.getByLabel("Command").inputValue();
  expect(JSON.parse(execSync(`${command.replace("viz", VIZ)} --format json`, { cwd: folder, encoding: "utf8" })).flows).toEqual([
    7,
  ]);
  await page.close();
  await server.stop();
});
