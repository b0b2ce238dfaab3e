// What the tests of `test --exec` and `test --each` share.
import fs from "node:fs";
import { onTestFinished, vi } from "vitest";
import { folder } from "./programs.ts";

/** A language whose programs are any ASCII text, and are run by Node. */
export const JS = String.raw`{ p.p : T ; T = [ -~\n]+ ; @extension ".js" ; }`;

export const prints = (name, input, text) => `=== ${name}\n--- input\n${input}\n--- prints\n${text}\n`;

/** Like `folder`. The commands that the test starts get a temporary folder whose `leftovers` can be listed. */
export function withOwnTemp(files) {
  const [work, temp] = [folder(files), folder()];
  vi.stubEnv("TMPDIR", temp.root);
  onTestFinished(() => void vi.unstubAllEnvs());
  return { ...work, leftovers: temp.list };
}

/** A process that has ended counts as ended even if nothing has collected its status, as in some containers. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !fs.existsSync("/proc/self") || !/\) Z /.test(fs.readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
