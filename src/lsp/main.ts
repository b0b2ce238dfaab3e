// The entry of the server's bundle, from which its threads start too.
import { parentPort, workerData } from "node:worker_threads";
import { createConnection } from "vscode-languageserver/node";
import { setLimits } from "../text/limits.ts";
import { internalError } from "./errors.ts";
import { Server, type Settings } from "./server.ts";
import { takeJobs } from "./thread.ts";

export function serve(settings: Settings): void {
  setLimits(settings.limits);
  const connection = createConnection(process.stdin, process.stdout);
  // With no one left to write to, there is nothing to serve.
  process.stdout.on("error", () => process.exit(1));
  process.on("uncaughtException", (thrown: unknown) => connection.console.error(internalError(thrown)));
  new Server(connection, settings).listen();
}

if (parentPort) takeJobs(parentPort, workerData);
