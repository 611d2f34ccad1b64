import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { packPage } from "./server";

/** The tests use an installed binary and run it from another folder, as a user would. */
export default function install() {
  execFileSync("go", ["install", "./cmd/viz"], { env: { ...process.env, GOBIN: resolve(".tools") }, stdio: "inherit" });
  packPage();
}
