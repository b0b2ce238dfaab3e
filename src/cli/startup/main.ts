import { COMMANDS, type Invocation } from "../arguments/registry.ts";
import { launch } from "./launch.ts";

launch(
  "banana",
  COMMANDS,
  async (args: readonly string[]): Promise<Invocation | undefined> =>
    (await import("../arguments/arguments.ts")).parseCommandLine(COMMANDS, args),
);
