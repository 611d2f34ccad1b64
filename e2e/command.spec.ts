import { execSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { App, expect, test } from "./fixtures";
import { startServer, VIZ } from "./server";

const problem = (solution: number) => `blocks: [{name: x, size: 1, operator: {formulas: ["x - ${solution}"]}}]\n`;

const NET = `<NUMBER OF ZONES> 2
<NUMBER OF NODES> 2
<FIRST THRU NODE> 1
<NUMBER OF LINKS> 1
<END OF METADATA>
1 2 10 1 1 0.15 4 0 0 1 ;
`;

function write(folder: string, path: string, text: string) {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

async function copiedCommand(app: App, fragment: string, url: string, word: string) {
  await app.open(fragment, url);
  await app.button("Share").click();
  const field = app.page.getByLabel("Command");
  await expect.poll(() => field.inputValue()).toContain(`viz solve ${word} --`);
  return field.inputValue();
}

test("the copied command runs in the folder where viz was started", async ({ app }, info) => {
  const folder = info.outputPath("course");
  const files = [
    { path: "sub/dir/x.yaml", id: "x", word: "sub/dir/x.yaml" },
    { path: "../x.yaml", id: "x-2", word: "../x.yaml" },
    { path: "week 1/Ann's.yaml", id: "Ann's", word: `"week 1/Ann's.yaml"` },
    { path: "$HOME/it's!.yaml", id: "it's!", word: `'$HOME/it'\\''s!.yaml'` },
    { path: "-dash.yaml", id: "-dash", word: "./-dash.yaml" },
    { path: "swirl", id: "swirl-2", word: "./swirl" },
  ];
  for (const [i, { path }] of files.entries()) write(folder, path, problem(i + 1));
  write(folder, "roads/town_net.tntp", NET);
  write(folder, "roads/town_trips.tntp", "<END OF METADATA>\nOrigin 1\n2 : 7;\n");
  const server = await startServer(["--", ...files.map(({ path }) => path), "roads/town_net.tntp"], 0, folder);
  const solve = async (id: string, word: string) => {
    const command = await copiedCommand(app, `problem=${id}`, server.url, word);
    return JSON.parse(execSync(`${command.replace("viz", VIZ)} --format json`, { cwd: folder, encoding: "utf8" }));
  };
  for (const [i, { id, word }] of files.entries()) expect((await solve(id, word)).x.x[0]).toBeCloseTo(i + 1, 4);
  expect((await solve("town", "roads/town_net.tntp")).flows[0]).toBeCloseTo(7, 4);
  await app.page.close();
  await server.stop();
});

test("in a room, only the presenter's command names a folder", async ({ app, context }, info) => {
  write(info.outputPath(), "exam/mine.yaml", problem(1));
  const server = await startServer(["--share", "exam/mine.yaml"], 0, info.outputPath());
  await copiedCommand(app, new URL(server.link).hash.slice(1), server.url, "exam/mine.yaml");
  const student = new App(await context.newPage(), server.url);
  const paths = student.page.waitForResponse(`${server.url}/files`).then((response) => response.json());
  await copiedCommand(student, "problem=mine", server.url, "mine.yaml");
  expect(await paths).toEqual({});
  await Promise.all([app.page.close(), student.page.close()]);
  await server.stop();
});
