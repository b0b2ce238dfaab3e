import { launch } from "./launch.ts";
import { COMMANDS, type Invocation } from "./table.ts";

launch(
  "banana",
  COMMANDS,
  async (args: readonly string[]): Promise<Invocation | undefined> =>
    (await import("./arguments.ts")).parseCommandLine(COMMANDS, args),
);
