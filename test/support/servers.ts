// Web servers on loopback, which end with the test. Each function returns the port.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { onTestFinished } from "vitest";

export async function listening(handler) {
  const server = http.createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return server.address().port;
}

/** Serves the files in `root`, and adds the path of each request to `requests`. */
export function staticServer(root, requests = []) {
  return listening(({ url }, response) => {
    requests.push(url);
    const type = { ".html": "text/html", ".css": "text/css", ".svg": "image/svg+xml" }[path.extname(url)];
    fs.readFile(path.join(root, url), (failed, content) =>
      response.writeHead(failed ? 404 : 200, { "Content-Type": type ?? "text/javascript" }).end(content),
    );
  });
}
