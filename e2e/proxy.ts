import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { type IncomingMessage, request } from "node:http";
import { createServer } from "node:https";
import { type AddressInfo, connect, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream";

function throwawayCertificate(name: string) {
  const folder = mkdtempSync(join(tmpdir(), "fejer-"));
  const command = `req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=${name} -keyout key -out cert`;
  execFileSync("openssl", command.split(" "), { cwd: folder, stdio: "ignore" });
  const [key, cert] = ["key", "cert"].map((file) => readFileSync(join(folder, file)));
  rmSync(folder, { recursive: true });
  return { key, cert };
}

export interface ProxyOptions {
  name: string;
  /** With no slash at its end. Nothing outside it is passed on. */
  prefix: string;
  strips: boolean;
  keepsHost: boolean;
}

/** An https reverse proxy on loopback. Its own address is needed to start viz, so it is told of viz afterwards. */
export async function startProxy({ name, prefix, strips, keepsHost }: ProxyOptions) {
  let port = 0;
  const forwarded = ({ url = "", headers }: IncomingMessage) =>
    `${url.split("?")[0]}/`.startsWith(`${prefix}/`) && {
      path: strips ? url.slice(prefix.length).replace(/^\/?/, "/") : url,
      headers: {
        ...headers,
        host: keepsHost ? headers.host : `127.0.0.1:${port}`,
        "x-forwarded-host": headers.host,
        "x-forwarded-proto": "https",
      },
    };
  const proxy = createServer(throwawayCertificate(name), (incoming, outgoing) => {
    const onward = forwarded(incoming);
    if (!onward) return void outgoing.writeHead(404).end();
    request({ host: "127.0.0.1", port, ...onward }, (reply) => reply.pipe(outgoing.writeHead(reply.statusCode, reply.headers)))
      .on("error", () => outgoing.destroy())
      .end();
  });
  proxy.on("upgrade", (incoming, client) => {
    const onward = forwarded(incoming);
    if (!onward) return void client.destroy();
    const server = connect(port, "127.0.0.1");
    const lines = Object.entries(onward.headers).map(([key, value]) => `${key}: ${value}\r\n`);
    server.write(`GET ${onward.path} HTTP/1.1\r\n${lines.join("")}\r\n`);
    pipeline(client, server, client, () => {});
  });
  const sockets: Socket[] = [];
  proxy.on("connection", (socket: Socket) => sockets.push(socket));
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return {
    port: (proxy.address() as AddressInfo).port,
    passTo(url: string) {
      port = Number(new URL(url).port);
    },
    stop() {
      proxy.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
