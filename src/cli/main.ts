import { launch } from "./launch.ts";

launch("banana", async (args: readonly string[]): Promise<void> => {
  const [{ obey }, { COMMANDS }] = await Promise.all([import("./arguments.ts"), import("./table.ts")]);
  await obey(COMMANDS, args);
});
