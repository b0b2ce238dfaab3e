// The entry point of the language server's bundle. The analysis threads start from this file too.
import { parentPort, workerData } from "node:worker_threads";
import { createConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { setLimits } from "../text/limits.ts";
import { serveJobs } from "./analysis-thread.ts";
import { internalError } from "./errors.ts";
import { lifeCycle } from "./life-cycle.ts";
import { Server, type Settings } from "./server.ts";

export function serve(settings: Settings): void {
  setLimits(settings.limits);
  const writer = new StreamMessageWriter(process.stdout);
  const messageStrategy = lifeCycle(() => server.phase, writer);
  const connection = createConnection(new StreamMessageReader(process.stdin), writer, { messageStrategy });
  const server: Server = new Server(connection, settings);
  for (const event of ["end", "close"])
    process.stdin.on(event, () => process.exit(server.phase === "shut down" ? 0 : 1));
  // Once the client has closed the pipe, there is no one left to serve.
  process.stdout.on("error", () => process.exit(1));
  process.on("uncaughtException", (thrown: unknown) => connection.console.error(internalError(thrown)));
  server.listen();
}

if (parentPort) serveJobs(parentPort, workerData);
