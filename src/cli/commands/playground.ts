import { once } from "node:events";
import fs from "node:fs";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { isFile } from "../../system/files.ts";
import { attempt, print, printToStderr } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { writeWhole } from "../../system/write.ts";
import { error, Failure } from "../../text/diagnostic.ts";

const HOST: string = "127.0.0.1";
/**
 * A foreign site can point its own name at this machine, and a browser then lets it read the answers; the `Host` header
 * gives that away. Any port will do, since a tunnel may forward another.
 */
const OWN_HOST: RegExp = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
/** A browser keeps saved work by port, so it should be the same each time. */
const USUAL_PORT: number = 8262;

const INDEX: string = "index.html";
/** The frame in which the page runs JavaScript. */
const SANDBOX: string = "playground-sandbox.html";
/** The page's files, with their media types. */
const TYPES: Readonly<Record<string, string>> = {
  "playground.js": "text/javascript",
  "playground.css": "text/css",
  "playground.svg": "image/svg+xml",
  "playground-notices.txt": "text/plain",
  [SANDBOX]: "text/html",
  [INDEX]: "text/html",
};
const SIGNATURE: string = '<meta name="generator" content="banana playground"';

type Page = ReadonlyMap<string, Buffer>;

export async function playground({ port, outDir }: { port?: string; outDir?: string }): Promise<void> {
  if (port !== undefined && outDir !== undefined)
    throw new UsageError("--out-dir serves nothing, so it takes no --port");
  if (outDir === "") throw new UsageError("--out-dir takes a folder");
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65536))
    throw new UsageError(`--port takes a number from 0 to 65535, not ${port}`);
  const page: Page = new Map(
    Object.keys(TYPES).map((name) => {
      const file = path.join(__dirname, "playground", name);
      return [name, attempt(`read ${file}`, () => fs.readFileSync(file))];
    }),
  );
  if (outDir !== undefined) write(page, outDir);
  else await serve(page, port === undefined ? undefined : Number(port));
}

function write(page: Page, folder: string): void {
  const index = path.join(folder, INDEX);
  if (isFile(index) && !attempt(`read ${index}`, () => fs.readFileSync(index)).includes(SIGNATURE)) {
    const help = `give the playground a folder of its own, such as ${path.join(folder, "playground")}`;
    throw new Failure(error(undefined, `${index} is another page, which would be lost`, { help }));
  }
  for (const [name, content] of page) writeWhole(path.join(folder, name), content);
}

async function serve(page: Page, port: number | undefined): Promise<void> {
  const { createServer } = await import("node:http");
  const server = createServer((request, response) => answer(page, request, response));
  try {
    await listen(server, port ?? USUAL_PORT);
  } catch (thrown) {
    if (port !== undefined) throw thrown;
    printToStderr(`Port ${USUAL_PORT} is not free, so work that was saved there will not show at this address.\n`);
    await listen(server, 0);
  }
  print(`http://${HOST}:${(server.address() as AddressInfo).port}/\n`);
  printToStderr("Open this address in a browser. Ctrl-C stops the server.\n");
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (thrown) {
    const { code, message } = thrown as NodeJS.ErrnoException;
    const reason = code === "EADDRINUSE" ? "it is in use" : code === "EACCES" ? "permission is denied" : message;
    const help = "--port 0 takes any free port";
    throw new Failure(error(undefined, `cannot listen on port ${port}: ${reason}`, { help }));
  }
}

/** A request's path is only ever a key of `page`, never a path on the disk. */
function answer(page: Page, { method, url = "", headers }: IncomingMessage, response: ServerResponse): void {
  const name = url.replace(/^\/|\?.*/gs, "") || INDEX;
  const content = page.get(name);
  if (!OWN_HOST.test(headers.host ?? ""))
    response
      .writeHead(403, { "Content-Type": "text/plain" })
      .end(`This server answers only as ${HOST} or localhost.\n`);
  else if (method !== "GET" && method !== "HEAD") response.writeHead(405, { Allow: "GET, HEAD" }).end();
  else if (!content) response.writeHead(404, { "Content-Type": "text/plain" }).end("There is no such page.\n");
  else
    response
      .writeHead(200, {
        "Content-Type": `${TYPES[name]}; charset=utf-8`,
        "Cache-Control": "no-cache",
        "X-Content-Type-Options": "nosniff",
        // The rest of the policy is in the page, where it holds on any site. This part works only as a header.
        "Content-Security-Policy": name === SANDBOX ? "frame-ancestors 'self'" : "frame-ancestors 'none'",
      })
      .end(content);
}
