import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const onPath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** With no Chromium in CHROMIUM or on the PATH, Playwright uses its own. */
export const launchOptions = {
  executablePath: process.env.CHROMIUM ?? onPath,
  args: ["--enable-unsafe-swiftshader", "--disable-background-networking", "--disable-component-update"],
};
