// The entry of the server's bundle, from which its threads start too.
import { parentPort, workerData } from "node:worker_threads";
import { createConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { setLimits } from "../text/limits.ts";
import { takeJobs } from "./analysis-thread.ts";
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
  // With no one left to write to, there is nothing to serve.
  process.stdout.on("error", () => process.exit(1));
  process.on("uncaughtException", (thrown: unknown) => connection.console.error(internalError(thrown)));
  server.listen();
}

if (parentPort) takeJobs(parentPort, workerData);
