import { launchOptions } from "./chromium";
import { App, test as base, expect } from "./fixtures";
import { type ProxyOptions, startProxy } from "./proxy";
import { startServer } from "./server";

const NAME = "uni.test";
const PREFIX = "/course/fejer";

interface Site {
  /** The page's address at the proxy, with no slash at its end. */
  url: string;
  server: Awaited<ReturnType<typeof startServer>>;
}

const test = base.extend<{ behindProxy(options: Partial<ProxyOptions>, args: (url: URL) => string[]): Promise<Site> }>({
  async behindProxy({ browserName: _ }, use) {
    const running: { stop(): unknown }[] = [];
    await use(async (options, args) => {
      const proxy = await startProxy({ name: NAME, prefix: PREFIX, strips: true, keepsHost: true, ...options });
      const url = `https://${NAME}:${proxy.port}${PREFIX}`;
      const server = await startServer(args(new URL(url)));
      running.push(proxy, server);
      proxy.passTo(server.url);
      return { url, server };
    });
    for (const part of running) await part.stop();
  },
});

// Every name leads to loopback, so nothing is looked up.
test.use({
  ignoreHTTPSErrors: true,
  launchOptions: {
    ...launchOptions,
    args: [...launchOptions.args, "--no-proxy-server", "--host-resolver-rules=MAP * 127.0.0.1"],
  },
});

const SETUPS: [string, Partial<ProxyOptions>, (url: URL) => string][] = [
  ["strips its path and keeps Host", {}, (url) => url.hostname],
  ["strips its path and rewrites Host", { keepsHost: false }, (url) => url.host],
  ["passes its path on", { strips: false, keepsHost: false }, (url) => url.href],
];

for (const [title, options, host] of SETUPS) {
  test(`the whole page works behind a proxy that ${title}`, async ({ page, behindProxy }) => {
    const { url } = await behindProxy(options, (url) => ["--host", host(url)]);
    const app = new App(page, url);
    const fetched: string[] = [];
    page.on("request", (request) => fetched.push(request.url()));
    await app.open("problem=duopoly&set=capacity:4");
    await expect(app.status).toContainText("price 3.5");
    await expect(page.locator(".katex").first()).toBeVisible();
    await app.set("capacity", 5);
    await expect(page).toHaveURL(new RegExp(`^${url}/#.*capacity:5`));
    await app.button("Share").click();
    await expect(page.getByLabel("Link", { exact: true })).toHaveValue(new RegExp(`^${url}/#v=1`));
    await expect(page.getByLabel("Embed code")).toHaveValue(new RegExp(`^<iframe src="${url}/#v=1`));
    await app.open("problem=arctan5&axes=x1,x2,x3&edit=1");
    for (const file of ["/editors-", "/solids-", "/katex-", "/inter-latin", "/KaTeX_Main"]) {
      await expect.poll(() => fetched.join(" ")).toContain(`${url}/static/dist${file}`);
    }
    expect(fetched.filter((address) => !address.startsWith(`${url}/`))).toEqual([]);
    expect(app.complaints).toEqual([]);

    await page.goto(`${url}#problem=swirl&k=2`);
    await expect(app.k).toHaveText("2");
    await expect(page).toHaveURL(new RegExp(`^${url}/#.*problem=swirl`));
  });
}

test("without --host, a proxy's visitor is told what is missing", async ({ page, behindProxy }) => {
  const keeping = await behindProxy({}, () => []);
  expect((await page.goto(`${keeping.url}/`)).status()).toBe(403);
  await expect(page.locator("body")).toContainText("--host NAME");

  const rewriting = await behindProxy({ keepsHost: false }, () => ["--host", "other.test"]);
  await page.goto(`${rewriting.url}/`);
  await expect(page.getByRole("alert")).toContainText(`--host ${rewriting.url}/`);
});

const ROOMS: [string, (url: URL) => string, (site: Site) => string][] = [
  ["named to viz", (url) => url.href, ({ server }) => server.link],
  ["that the presenter comes through", (url) => url.host, ({ url, server }) => url + new URL(server.link).hash],
];

for (const [title, host, presenterLink] of ROOMS) {
  test(`students join at the address of a proxy ${title}`, async ({ page, context, behindProxy }) => {
    const site = await behindProxy({ keepsHost: false }, (url) => ["--share", "--host", host(url)]);
    await page.goto(`${presenterLink(site)}&problem=duopoly&k=3&present=1`);
    await expect(page.locator(".room strong")).toHaveText(`${site.url}/`);
    await expect(page.getByRole("img", { name: `QR code of ${site.url}/`, exact: true })).toBeVisible();
    expect(page.url()).not.toContain("token");
    await page.getByTitle("Show how to join").click();
    await expect(page.locator(".join strong")).toBeInViewport({ ratio: 1 });

    const student = new App(await context.newPage(), site.url);
    await student.open();
    await expect(student.k).toHaveText("3");
    await student.button("Explore").click();
    await expect(student.page).toHaveURL(/#v=1/);
    await student.button("Follow the presenter").click();
    await expect(student.page).toHaveURL(`${site.url}/`);
    await expect(page.locator("[data-heads]")).toHaveText("1 following");
    expect(student.complaints).toEqual([]);
  });
}

test("a room is joined by the computer's .local name", async ({ page, context }) => {
  const server = await startServer(["--share", "--host", "Lectern.local"]);
  const url = server.url.replace("127.0.0.1", "lectern.local");
  await page.goto(`${server.link}&problem=duopoly&k=3&present=1`);
  await expect(page.locator(".room strong")).toHaveText(url);
  const student = new App(await context.newPage(), url);
  await student.open();
  await expect(student.k).toHaveText("3");
  expect(student.complaints).toEqual([]);
  await server.stop();
});
