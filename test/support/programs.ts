import { spawn as spawnAsync, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { expect, onTestFinished } from "vitest";
import { ROOT } from "./term.ts";

export const BANANA = path.join(ROOT, "dist/banana.cjs");

/** A JVM that lives for seconds spends less time on compiling and collecting with these. */
export const SHORT_LIVED_JVM = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"];

const installed = new Set();

function isInstalled(program) {
  if (program.startsWith("/")) return fs.existsSync(program);
  if (!installed.has(program) && !spawnSync(program, ["--version"], { input: "" }).error) installed.add(program);
  return installed.has(program);
}

/** Skips the test if a program, or a file with this absolute path, is absent, or fails it in CI, where everything must be installed. */
export function need(context, ...programs) {
  const absent = programs.filter((program) => !isInstalled(program));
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
    javac: (args) => spawn("javac", [...SHORT_LIVED_JVM.map((flag) => `-J${flag}`), ...args]),
    /** Runs a line of bash, with `banana` on the path. */
    shell: (line) => spawn("bash", ["-c", line], { env: { ...process.env, PATH: pathWithBanana() } }),
    /** Starts the command. `ended` gives its status and signal. */
    start(args) {
      const child = spawnAsync(process.execPath, [BANANA, ...args], { cwd: root });
      const started = { child, stderr: "", ended: once(child, "close") };
      child.stderr.on("data", (chunk) => (started.stderr += chunk));
      onTestFinished(() => void child.kill("SIGKILL"));
      return started;
    },
  };
}

/** A folder with the files that the package ships. It has no `prepare` script, so packing it does not build again. */
export function packageCopy() {
  const work = folder();
  const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, "package.json"), "utf8"));
  for (const name of manifest.files.filter((each) => !each.startsWith("!")))
    fs.cpSync(path.join(ROOT, name), path.join(work.root, name), { recursive: true });
  work.write("package.json", JSON.stringify({ ...manifest, scripts: { ...manifest.scripts, prepare: undefined } }));
  return { ...work, command: path.join(work.root, manifest.bin.banana) };
}

export const printed = (stdout) => ({ status: 0, stdout, stderr: "" });
export const refused = (status, words) => ({ status, stdout: "", stderr: expect.stringContaining(words) });

/** Waits for another process. The time only has to catch a hang. */
export const eventually = (look) => expect.poll(look, { timeout: 120_000, interval: 20 });

function pathWithBanana() {
  const bin = folder({ banana: `#!/bin/sh\nexec "${process.execPath}" "${BANANA}" "$@"\n` });
  fs.chmodSync(path.join(bin.root, "banana"), 0o755);
  return bin.root + path.delimiter + process.env.PATH;
}

function slashed(file) {
  return file.replaceAll(path.sep, "/");
}
