import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { unpackJdk } from "./jdk.ts";
import { execute, medians } from "./measure.ts";

const BANANA: string = path.join(__dirname, "../banana.cjs");
const LEZER: string = path.join(__dirname, "lezer.cjs");

function node(...args: string[]): () => void {
  return (): void => execute(process.execPath, args);
}

function compare(what: string, ours: () => void, peer: () => void): void {
  const [a, b] = medians([ours, peer]);
  console.log(`${(a / b).toFixed(2).padStart(6)}  ${what} (${a.toFixed(2)} s and ${b.toFixed(2)} s)`);
}

const work: string = fs.mkdtempSync(path.join(os.tmpdir(), "banana-bench-"));
try {
  const util = unpackJdk("java.base/java/util", work);
  console.log(`Node ${process.version}, ${os.availableParallelism()} × ${os.cpus()[0]?.model}`);
  compare(
    "run repeat2java.x on java/util, over Lezer's parse",
    node(BANANA, "run", "repeat2java.x", util, "--include", "*.java", "--out-dir", path.join(work, "out")),
    node(LEZER, util),
  );
  compare("check repeat2java.x, over node -e 0", node(BANANA, "check", "repeat2java.x"), node("-e", "0"));
} finally {
  fs.rmSync(work, { recursive: true, force: true });
}
