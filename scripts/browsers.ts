// Tries the served page and a packed one in Firefox and WebKit, and saves screenshots in test-results/browsers.
// Needs Debian's firefox-esr, webkit2gtk-driver and xvfb. Run with: xvfb-run -s '-screen 0 1400x900x24' npx tsx scripts/browsers.ts
import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import install from "../e2e/install";
import { PACKED, startServer } from "../e2e/server";

interface Browser {
  go(url: string): Promise<unknown>;
  run(script: string): Promise<unknown>;
  /** In base64. */
  screenshot(): Promise<unknown>;
  quit(): Promise<void>;
}

async function until<T>(attempt: () => Promise<T>, seconds = 40): Promise<T> {
  for (const end = Date.now() + 1000 * seconds; ; await sleep(200)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

const stopped = (child: ChildProcess) => new Promise((resolve) => child.once("exit", resolve).kill());

/** Debian has no geckodriver, so this speaks Firefox's own protocol, Marionette: JSON after its length and a colon. */
async function firefox(): Promise<Browser> {
  const [profile, port] = [mkdtempSync(join(tmpdir(), "fejer-firefox-")), 28_281];
  writeFileSync(join(profile, "user.js"), `user_pref("marionette.port", ${port});`);
  const child = spawn("firefox-esr", ["--marionette", "--profile", profile, "--width=1280", "--height=860"], { stdio: "ignore" });
  const socket = await until(
    () =>
      new Promise<ReturnType<typeof connect>>((resolve, reject) => {
        const trying = connect(port, "127.0.0.1", () => resolve(trying)).on("error", reject);
      }),
  );
  let [unread, hear] = [Buffer.alloc(0), (_: [1, number, { message: string } | null, { value: unknown }]) => {}];
  socket.on("data", (data) => {
    unread = Buffer.concat([unread, data]);
    const start = unread.indexOf(":") + 1;
    const end = start + Number(unread.subarray(0, start - 1));
    if (start === 0 || unread.length < end) return;
    hear(JSON.parse(unread.subarray(start, end).toString()));
    unread = unread.subarray(end);
  });
  await new Promise((greeted) => {
    hear = greeted;
  });
  const call = (name: string, body: object) =>
    new Promise((resolve, reject) => {
      hear = ([, , error, result]) => (error ? reject(new Error(error.message)) : resolve(result?.value));
      const text = JSON.stringify([0, 1, `WebDriver:${name}`, body]);
      socket.write(`${Buffer.byteLength(text)}:${text}`);
    });
  await call("NewSession", {});
  return {
    go: (url) => call("Navigate", { url }),
    run: (script) => call("ExecuteScript", { script, args: [] }),
    screenshot: () => call("TakeScreenshot", { full: false }),
    async quit() {
      socket.destroy();
      await stopped(child);
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}

async function webkit(): Promise<Browser> {
  const port = 28_282;
  const child = spawn("WebKitWebDriver", [`--port=${port}`], { stdio: "ignore" });
  let session = "";
  const call = async (path: string, body?: object, method = body ? "POST" : "GET") => {
    const response = await fetch(`http://127.0.0.1:${port}/session${session}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(value.message || value.error);
    return value;
  };
  session = `/${(await until(() => call("", { capabilities: {} }), 15)).sessionId}`;
  await call("/window/rect", { width: 1280, height: 800 }).catch(() => {}); // with no window manager it may keep its size
  return {
    go: (url) => call("/url", { url }),
    run: (script) => call("/execute/sync", { script, args: [] }),
    screenshot: () => call("/screenshot"),
    async quit() {
      await call("", undefined, "DELETE");
      await stopped(child);
    },
  };
}

/** Each screen is a fragment, then buttons to press, and words that must then be on the page. */
const SCREENS: Record<string, [fragment: string, buttons: string[], words: string]> = {
  first: ["k=end", [], "converged in 95 steps"],
  space: ["problem=two-balls&k=end", [], "converged in"],
  map: ["tab=map&k=end", [], "Best cell"],
  lesson: ["lesson=lasso-zeros&part=1", ["It is exactly 0"], "Right."],
  editor: ["problem=lasso&edit=1&k=end", [], "minimize:"],
  method: ["run=tseng&k=end", ["Edit this method"], "steps kept the promise"],
  hunt: ["run=ppdm,printed&tab=guarantee&k=end", ["Try to break it", "Open the counterexample"], "< promise"],
};

async function show(browser: Browser, url: string, buttons: string[], words: string): Promise<void> {
  const holds = (script: string, what: string) =>
    until(async () => (await browser.run(script)) || Promise.reject(new Error(`no “${what}”`)));
  await browser.go("about:blank");
  await browser.go(url);
  for (const name of buttons) {
    const find = `[...document.querySelectorAll("button")].find((button) => button.textContent === ${JSON.stringify(name)})`;
    await holds(
      `const found = document.querySelector("[data-status]:not([data-status=running])") && ${find}; found?.click(); return !!found`,
      name,
    );
  }
  await holds(`return document.body.innerText.includes(${JSON.stringify(words)})`, words);
  await sleep(1000);
}

install();
const [server, folder] = [await startServer(), "test-results/browsers"];
mkdirSync(folder, { recursive: true });
for (const launch of [firefox, webkit]) {
  const browser = await launch();
  for (const [kind, address] of Object.entries({ served: `${server.url}/`, packed: pathToFileURL(PACKED).href })) {
    for (const [screen, [fragment, buttons, words]] of Object.entries(SCREENS)) {
      const name = `${launch.name}-${kind}-${screen}`;
      const failure = await show(browser, `${address}#${fragment}`, buttons, words).catch(String);
      writeFileSync(join(folder, `${name}.png`), String(await browser.screenshot()), "base64");
      console.log(`${name}: ${failure ?? "works"}`);
      if (failure) process.exitCode = 1;
      if (failure && screen === "first") break;
    }
  }
  await browser.quit();
}
await server.stop();
