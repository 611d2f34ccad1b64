import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { createInterface } from "node:readline";

export const VIZ = resolve(".tools/viz");

export async function startServer(args: string[] = [], port = 0, cwd = tmpdir()) {
  const child = spawn(VIZ, ["--no-open", "--addr", `127.0.0.1:${port}`, ...args], {
    cwd,
    stdio: ["ignore", "pipe", "inherit"],
  });
  const [line] = await once(createInterface(child.stdout), "line");
  const link = line.slice(line.indexOf("http"));
  return {
    link,
    url: new URL(link).origin,
    pid: child.pid,
    async stop() {
      if (child.exitCode !== null) return child.exitCode;
      child.kill("SIGINT");
      return (await once(child, "exit"))[0];
    },
  };
}

export const PACKED = resolve(".tools/fejer.html");

/** Writes a packed page, from the checkout. */
export function packPage(args: string[] = [], path = PACKED) {
  execFileSync(VIZ, ["pack", path, ...args]);
  return path;
}
