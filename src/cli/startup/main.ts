import type { Invocation } from "../arguments/command.ts";
import { COMMANDS } from "../registry.ts";
import { launch } from "./launch.ts";

launch(
  "banana",
  COMMANDS,
  async (args: readonly string[]): Promise<Invocation | undefined> =>
    (await import("../arguments/parse-arguments.ts")).parseCommandLine(COMMANDS, args),
);
