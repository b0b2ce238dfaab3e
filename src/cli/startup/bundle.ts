// V8 checks neither the patch level of the Node that made some bytecode, nor its bytes, nor more of the source than its
// length. Bytecode that does not fit crashes the process or runs old code, so all of that is checked here.
// A bytecode file holds the description of a Node build, a checksum of the bundle and the bytecode, and the bytecode.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";
import { cachedBytecodeFile, readCachedBytecode, writeCachedBytecode } from "./cached-bytecode.ts";

const CHECKSUM_BYTES: number = 8;

/** Runs a CommonJS bundle as if it were the file `as`, with the package's bytecode or the cache's if one of them fits. */
export function startBundle(file: string, as: string, require: NodeJS.Require): vm.Script {
  const bundle = fs.readFileSync(file);
  const text = bundle.toString(isAscii(bundle) ? "latin1" : "utf8");
  const shipped = bytecodeFor(bundle, () => fs.readFileSync(bytecodeFileOf(file)));
  const cacheFile = cachedBytecodeFile(file, shipped !== undefined);
  const cached = cacheFile ? bytecodeFor(bundle, () => readCachedBytecode(cacheFile)) : undefined;
  const script = new vm.Script(`(function (require, __filename, __dirname) {${text}\n})`, {
    filename: file,
    cachedData: cached ?? shipped,
  });
  if (cacheFile && !cached) {
    const flags = v8Flags();
    // A run that fails has not compiled all that the next needs, and a run may change V8's flags.
    process.on("exit", (code: number) => {
      if (code === 0 && flags === v8Flags()) writeCachedBytecode(cacheFile, () => bytecodeFile(bundle, script));
    });
  }
  script.runInThisContext()(require, as, path.dirname(as));
  return script;
}

/** Saves the bytecode beside the bundle. */
export function saveBytecode(file: string, script: vm.Script): void {
  fs.writeFileSync(bytecodeFileOf(file), bytecodeFile(fs.readFileSync(file), script));
}

/** The content of a bytecode file. It covers those functions of the bundle that have run so far. */
function bytecodeFile(bundle: Buffer, script: vm.Script): Buffer {
  const bytecode = script.createCachedData();
  return Buffer.concat([nodeBuild(), checksumOf(bundle, bytecode), bytecode]);
}

/** Undefined unless this very Node build saved the bytecode, for this very bundle, and it is undamaged. */
function bytecodeFor(bundle: Buffer, read: () => Buffer | undefined): Buffer | undefined {
  try {
    const [saved, build] = [read(), nodeBuild()];
    if (!saved?.subarray(0, build.length).equals(build)) return undefined;
    const bytecode = saved.subarray(build.length + CHECKSUM_BYTES);
    const checksum = saved.subarray(build.length, build.length + CHECKSUM_BYTES);
    return checksum.equals(checksumOf(bundle, bytecode)) ? bytecode : undefined;
  } catch {
    return undefined;
  }
}

function bytecodeFileOf(bundle: string): string {
  return bundle.replace(/\.cjs$/, ".bytecode");
}

/**
 * Identifies this build of Node. Two builds of one release, such as a Linux distribution's and the official one, differ
 * in their options and size.
 */
function nodeBuild(): Buffer {
  const { versions, platform, arch, config, execPath } = process;
  const description = JSON.stringify([versions, platform, arch, fs.statSync(execPath).size, config]);
  // V8 wants its bytecode at a multiple of 8 bytes, or else Node copies it.
  return Buffer.concat([Buffer.from(description)], (Buffer.byteLength(description) + 7) & ~7);
}

/** A checksum of the bundle and the bytecode, and V8's hash of its flags. A loop in JavaScript would take far longer. */
function checksumOf(bundle: Buffer, bytecode: Buffer): Buffer {
  const { crc32 }: typeof import("node:zlib") = require("node:zlib");
  const sum = crc32 ? crc32(bytecode, crc32(bundle)) : slowChecksum(bundle, bytecode);
  return Buffer.from(Uint32Array.of(sum, v8Flags()).buffer);
}

/** For Node before 20.15 and 22.2. A gzip stream's trailer would be quicker, but storing one corrupts Node 20.0's heap. */
function slowChecksum(bundle: Buffer, bytecode: Buffer): number {
  const { createHash }: typeof import("node:crypto") = require("node:crypto");
  return createHash("sha1").update(bundle).update(bytecode).digest().readUInt32LE();
}

function v8Flags(): number {
  const v8: typeof import("node:v8") = require("node:v8");
  return v8.cachedDataVersionTag();
}
