import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { ROOT } from "./term.ts";

export const BANANA = path.join(ROOT, "dist/banana.cjs");

/** Skips the test if a program is absent, or fails it in CI, where everything must be installed. */
export function need(context, ...programs) {
  const absent = programs.filter((program) => spawnSync(program, ["--version"], { input: "" }).error);
  if (absent.length > 0 && process.env.CI) throw new Error(`CI needs ${absent.join(" and ")}`);
  context.skip(absent.length > 0, `skipped: ${absent.join(" and ")} is not installed`);
}

/** A folder with these files, which is removed after the test. */
export function folder(files = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "banana-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  };
  const spawn = (program, args, options = {}) =>
    spawnSync(program, args, { cwd: root, encoding: "utf8", input: "", maxBuffer: 1 << 28, ...options });
  for (const [name, content] of Object.entries(files)) write(name, content);
  return {
    root,
    command: BANANA,
    write,
    spawn,
    read: (name, encoding = "utf8") => fs.readFileSync(path.join(root, name), encoding),
    list: () => fs.readdirSync(root, { recursive: true }).map(slashed).sort(),
    banana: (args, input = "") => spawn(process.execPath, [BANANA, ...args], { input }),
  };
}

function slashed(file) {
  return file.replaceAll(path.sep, "/");
}
