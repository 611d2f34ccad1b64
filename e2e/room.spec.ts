import { App, expect, test } from "./fixtures";
import { drop } from "./gestures";
import { startServer } from "./server";

/** A classroom's page is on plain http, where a browser leaves these out. */
function insecureContext() {
  for (const name of ["clipboard", "wakeLock", "share", "storage"]) delete Navigator.prototype[name];
  for (const name of ["randomUUID", "subtle"]) delete Crypto.prototype[name];
}

test("a presenter leads two followers, who can explore and come back", async ({ app, page, browser }) => {
  const server = await startServer(["--share"]);
  const token = new URL(server.link).hash.slice(1);
  const join = async (options = {}) => {
    const student = new App(await (await browser.newContext(options)).newPage(), server.url);
    await student.page.addInitScript(insecureContext);
    await student.open();
    return student;
  };
  await app.open(`${token}&problem=duopoly&k=3&present=1`, server.url);
  await expect(page.locator(".room strong")).toHaveText(server.url);
  await expect(page.getByRole("img", { name: `QR code of ${server.url}` })).toBeVisible();
  expect(page.url()).not.toContain("token");

  const first = await join();
  await expect(first.k).toHaveText("3");
  await app.set("capacity", 4);
  await expect(first.status).toContainText("price 3.5");
  const late = await join({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });
  await expect(late.status).toContainText("price 3.5");
  await expect(page.locator("[data-heads]")).toHaveText("2 following");

  const view = await first.words();
  await app.drag([300, 300], -150, 0);
  await expect.poll(() => first.words()).not.toBe(view);
  await app.button("Play").click();
  await expect(late.k).not.toHaveText("3");
  await expect(app.button("Play")).toBeVisible();
  await expect(page.locator("[data-heads]")).toHaveText("2 following");

  await drop(page, { "mine.yaml": "method: Mine\nstep: w_next = J(w, 1)" });
  await expect.poll(() => first.words()).toContain("Mine");

  await late.button("IDM-I").tap();
  await expect(page.locator("[data-heads]")).toHaveText("1 following, 1 exploring");
  await page.reload();
  await expect(page.locator("[data-heads]")).toHaveText("1 following, 1 exploring");
  await page.getByTitle("Choose a problem").click();
  await app.figure("card swirl").click();
  await expect(first.page).toHaveTitle(/Swirl/);
  await expect(late.page).toHaveTitle(/pipeline/);
  await late.button("Follow the presenter").tap();
  await expect(late.page).toHaveTitle(/Swirl/);

  // A phone that wakes opens a new socket, and catches up on it.
  await late.page.evaluate(() => dispatchEvent(new Event("online")));
  await page.getByRole("slider", { name: "Step", exact: true }).fill("17");
  await expect(late.k).toHaveText("17");
  await expect(page.locator("[data-heads]")).toHaveText("2 following");

  await first.button("Share").click();
  await first.button("Copy link").click();
  await expect(first.page.getByText("Copied.")).toBeVisible();
  expect([...first.complaints, ...late.complaints]).toEqual([]);
  await Promise.all([page.close(), first.page.context().close(), late.page.context().close()]);
  await server.stop();
});

test("a follower who tries to present changes nothing for the room", async ({ app, page, browser }) => {
  const server = await startServer(["--share"]);
  await app.open(`${new URL(server.link).hash.slice(1)}&problem=swirl&k=2`, server.url);
  const [pretender, witness] = [new App(await browser.newPage(), server.url), new App(await browser.newPage(), server.url)];
  await witness.open();
  await pretender.open("token=guess&problem=rotation&k=9&present=1");
  await expect(pretender.button("Follow the presenter")).toBeVisible();
  const refusal = await pretender.page.evaluate(async () => {
    const socket = new WebSocket(`ws://${location.host}/ws?token=guess`);
    socket.onopen = () => socket.send(JSON.stringify({ type: "show", id: 1, link: "problem=rotation" }));
    return new Promise((resolve) => socket.addEventListener("message", ({ data }) => resolve(data)));
  });
  expect(refusal).toContain("only the presenter can present");
  await expect(witness.page).toHaveTitle(/Swirl/);
  await expect(witness.k).toHaveText("2");
  // The real link, opened in that same tab, does present.
  await pretender.page.goto(`${server.link}&problem=rotation`);
  await expect(witness.page).toHaveTitle(/Rotation/);
  expect(pretender.page.url()).not.toContain("token");
  await Promise.all([page.close(), pretender.page.close(), witness.page.close()]);
  await server.stop();
});

async function openRoom(app, browser, fragment, students = 1) {
  const server = await startServer(["--share"]);
  await app.open(`${new URL(server.link).hash.slice(1)}&${fragment}`, server.url);
  const joined = [];
  while (joined.length < students) {
    const student = new App(await browser.newPage({ viewport: { width: 390, height: 844 } }), server.url);
    await student.page.addInitScript(insecureContext);
    await student.open();
    joined.push(student);
  }
  return { server, students: joined };
}

test("followers answer a question, and the clicker reveals the tally", async ({ app, page, browser }) => {
  const { server, students } = await openRoom(app, browser, "lesson=braess&part=2&present=1", 2);
  await students[0].button("Still 83").click();
  await students[0].button("Longer than 83").click();
  await students[1].button("Longer than 83").click();
  await expect(page.locator("[data-votes]")).toHaveText("2 answers so far");
  await students[1].page.reload();
  await students[1].button("Shorter than 83").click();
  await expect(students[0].page.getByText(/It takes 92/)).toHaveCount(0);
  await page.keyboard.press("PageDown");
  for (const each of [app, ...students]) await expect(each.page.locator(".tally strong")).toHaveText(["1", "0", "1"]);
  await expect(students[0].page.getByText("Right.")).toBeVisible();
  await expect(students[1].page.getByText("Not so.")).toBeVisible();
  await page.keyboard.press("PageDown");
  await expect(students[0].button("Less than 92")).toHaveAttribute("aria-pressed", "false");
  await expect(page.locator("[data-votes]")).toHaveCount(0);
  await expect(page.locator("[data-heads]")).toHaveText("2 following");
  expect(students.flatMap(({ complaints }) => complaints)).toEqual([]);
  await Promise.all([app, ...students].map((each) => each.page.close()));
  await server.stop();
});

test("after a restart both sides are told, and the new link carries on", async ({ app, page, browser }) => {
  const { server, students } = await openRoom(app, browser, "");
  const [student] = students;
  await page.goto(`${server.url}/#problem=duopoly&set=capacity:4&k=5`);
  await expect(student.k).toHaveText("5");
  await server.stop();
  await expect(student.page.getByText("No connection to the presenter")).toBeVisible();
  const second = await startServer(["--share"], Number(new URL(server.url).port));
  await expect(page.getByText("This page no longer presents")).toBeVisible();
  await expect(student.page.getByText("The server was restarted")).toBeVisible();
  const next = new App(await page.context().newPage(), second.url);
  await next.open(`${new URL(second.link).hash.slice(1)}&`);
  await expect(next.status).toContainText("price 3.5");
  await expect(next.k).toHaveText("5");
  await expect(student.page.getByText("Following the presenter")).toBeVisible();
  await Promise.all([app, student, next].map((each) => each.page.close()));
  await second.stop();
  // The browser logs each attempt that it made while the server was away.
  app.complaints.splice(
    0,
    Infinity,
    ...app.complaints.filter((line) => !/^WebSocket connection|ERR_CONNECTION_REFUSED/.test(line)),
  );
});

test("a problem that is too large to follow is said to be so", async ({ app, page, browser }) => {
  const { server, students } = await openRoom(app, browser, "problem=swirl&k=2");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    const text = `title: Big\nblocks: [{size: 2, operator: {matrix: identity}, start: 1}]\n#${"-".repeat(4e6)}`;
    dataTransfer.items.add(new File([text], "big.yaml"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await expect(page.getByText("followers cannot see it")).toBeVisible();
  await expect(students[0].page.getByText("too large for your device")).toBeVisible();
  await page.getByTitle("Choose a problem").click();
  await app.figure("card rotation").click();
  await expect(students[0].page).toHaveTitle(/Rotation/);
  await expect(students[0].page.getByText("too large for your device")).toHaveCount(0);
  await Promise.all([page.close(), students[0].page.close()]);
  await server.stop();
});
