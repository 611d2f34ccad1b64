import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { deflateRawSync } from "node:zlib";
import { test as base, expect, type Page } from "@playwright/test";
import { PACKED, startServer } from "./server";

/** Notes what each canvas was last given to draw, so that tests can check the picture and not the data behind it. */
function recordDrawing() {
  const prototype = CanvasRenderingContext2D.prototype;
  const after = (name, note) => {
    const original = prototype[name];
    prototype[name] = function (...args) {
      this.canvas.drawn ??= [];
      note(this, ...args);
      return original.apply(this, args);
    };
  };
  after("clearRect", (c) => Object.assign(c.canvas, { drawn: [] }));
  after("beginPath", (c) => Object.assign(c, { points: [] }));
  after("moveTo", (c, x, y) => c.points?.push([x, y]));
  after("lineTo", (c, x, y) => c.points?.push([x, y]));
  after(
    "stroke",
    (c) => c.points?.length && c.canvas.drawn.push({ stroke: c.strokeStyle, width: c.lineWidth, points: c.points }),
  );
  after("fill", (c) => c.points?.length && c.canvas.drawn.push({ fill: c.fillStyle, points: c.points }));
  after("fillText", (c, text, x, y) => {
    const { width, actualBoundingBoxAscent: above, actualBoundingBoxDescent: below } = c.measureText(text);
    const [a, b] = [new DOMPoint(x, y - above), new DOMPoint(x + width, y + below)].map((p) =>
      p.matrixTransform(c.getTransform()),
    );
    const box = [Math.min(a.x, b.x), Math.min(a.y, b.y), Math.max(a.x, b.x), Math.max(a.y, b.y)];
    c.canvas.drawn.push({ text, box });
  });
}

export class App {
  readonly complaints: string[] = [];

  constructor(
    readonly page: Page,
    readonly url: string,
  ) {
    const own = new URL(url).hostname;
    const foreign = (address: string) => !/^(blob|data):/.test(address) && new URL(address).hostname !== own;
    page.on(
      "console",
      (message) => message.type() === "error" && this.complaints.push(`${message.text()} at ${message.location().url}`),
    );
    page.on("pageerror", (error) => this.complaints.push(String(error.stack)));
    page.on("request", (request) => foreign(request.url()) && this.complaints.push(`fetched ${request.url()}`));
    page.on("websocket", (socket) => foreign(socket.url()) && this.complaints.push(`opened ${socket.url()}`));
  }

  async open(fragment = "", url = this.url) {
    if (this.page.url() === "about:blank") await this.page.addInitScript(recordDrawing);
    await this.page.goto("about:blank");
    await this.page.goto(`${url.endsWith(".html") ? url : `${url}/`}#${fragment}`);
    await expect(this.status).not.toHaveAttribute("data-status", "running");
  }

  /** Opens a link that carries a problem file. */
  openFile(path: string, fragment = "") {
    return this.openText(readFileSync(path, "utf8"), fragment);
  }

  openText(text: string, fragment = "") {
    return this.open(`source=${deflateRawSync(text).toString("base64url")}&${fragment}`);
  }

  get status() {
    return this.page.locator("[data-status]");
  }

  get k() {
    return this.page.locator("[data-k]");
  }

  button(name: string | RegExp) {
    return this.page.getByRole("button", { name, exact: true });
  }

  figure(name = "scene") {
    return this.page.locator(`[data-figure="${name}"]`);
  }

  drawn(name = "scene") {
    return this.figure(name).evaluate((host) => [...host.children].flatMap((canvas) => canvas.drawn ?? []));
  }

  async words(name = "scene") {
    return (await this.drawn(name)).flatMap(({ text }) => text ?? []).join("|");
  }

  pixels(name = "scene") {
    return this.figure(name).evaluate((host) => [...host.children].map((canvas) => canvas.toDataURL()).join());
  }

  /** Returns where on the page the first ring of a start, or another shape, is drawn. */
  async locate(
    matches = ({ width, points }) => width === 1.5 && points.length === 16 && Math.abs(points[0][1] - points[8][1]) > 17,
  ) {
    await expect.poll(async () => (await this.drawn()).some((shape) => shape.points && matches(shape))).toBe(true);
    const [x, y] = middle((await this.drawn()).find((shape) => shape.points && matches(shape)).points);
    const box = await this.figure().boundingBox();
    return [box.x + x, box.y + y];
  }

  async drag([x, y]: number[], dx: number, dy: number) {
    await this.page.mouse.move(x, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + dx, y + dy, { steps: 4 });
    await this.page.mouse.up();
  }

  /** The text in the editor. */
  source() {
    return this.page
      .locator(".cm-line")
      .allTextContents()
      .then((lines) => lines.join("\n"));
  }

  set(name: string, value: number | string) {
    return this.page.getByLabel(`${name} as a number`, { exact: true }).fill(String(value));
  }
}

export const middle = (points: number[][]) =>
  [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

/** Every test fails if its page logs an error or reaches for another host. */
export const test = base.extend<{ app: App }, { server: string }>({
  server: [
    async ({ browserName: _ }, use, { project }) => {
      if (project.name === "packed") return use(pathToFileURL(PACKED).href);
      const server = await startServer();
      await use(server.url);
      await server.stop();
    },
    { scope: "worker" },
  ],
  async app({ page, server }, use) {
    const app = new App(page, server);
    await use(app);
    expect(app.complaints).toEqual([]);
  },
});

export { expect };
