// V8 checks neither the patch level of the Node that made some bytecode, nor its bytes, nor more of the source than its
// length. Bytecode that does not fit crashes the process or runs old code, so all of that is checked here.
// A bytecode file holds the description of a Node build, a checksum of the bundle and the bytecode, and the bytecode.
import { isAscii } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import vm from "node:vm";

const CHECKSUM_BYTES: number = 8;

/** Runs a CommonJS bundle as if it were the file `as`, with its saved bytecode if that fits. */
export function startBundle(file: string, as: string, require: NodeJS.Require): vm.Script {
  const bundle = fs.readFileSync(file);
  const text = bundle.toString(isAscii(bundle) ? "latin1" : "utf8");
  const script = new vm.Script(`(function (require, __filename, __dirname) {${text}\n})`, {
    filename: file,
    cachedData: bytecodeFor(file, bundle),
  });
  script.runInThisContext()(require, as, path.dirname(as));
  return script;
}

/** Saves the bytecode of those functions of the bundle that have run so far. */
export function saveBytecode(file: string, script: vm.Script): void {
  const bytecode = script.createCachedData();
  const parts = [nodeBuild(), checksumOf(fs.readFileSync(file), bytecode), bytecode];
  fs.writeFileSync(bytecodeFileOf(file), Buffer.concat(parts));
}

/** Undefined unless this very Node build saved the bytecode, for this very bundle, and it is undamaged. */
function bytecodeFor(file: string, bundle: Buffer): Buffer | undefined {
  try {
    const [saved, build] = [fs.readFileSync(bytecodeFileOf(file)), nodeBuild()];
    if (!saved.subarray(0, build.length).equals(build)) return undefined;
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

/** Two builds of one release, such as a Linux distribution's and the official one, differ in their options and size. */
function nodeBuild(): Buffer {
  const { versions, platform, arch, config, execPath } = process;
  const description = JSON.stringify([versions, platform, arch, fs.statSync(execPath).size, config]);
  // V8 wants its bytecode at a multiple of 8 bytes, or else Node copies it.
  return Buffer.concat([Buffer.from(description)], (Buffer.byteLength(description) + 7) & ~7);
}

/**
 * The CRC-32 of the bundle and the bytecode, and V8's hash of its flags. A loop in JavaScript would take ten times as
 * long, and `node:crypto` three times. The modules are loaded only here, since another Node does not get this far.
 */
function checksumOf(bundle: Buffer, bytecode: Buffer): Buffer {
  const zlib: typeof import("node:zlib") = require("node:zlib");
  const v8: typeof import("node:v8") = require("node:v8");
  // Before Node 20.15 and 22.2, the CRC can only be had from the trailer of a gzip stream.
  const crc = zlib.crc32
    ? zlib.crc32(bytecode, zlib.crc32(bundle))
    : zlib
        .gzipSync(Buffer.concat([bundle, bytecode]), { level: 0, chunkSize: 1 << 20 })
        .subarray(-8)
        .readUInt32LE();
  return Buffer.from(Uint32Array.of(crc, v8.cachedDataVersionTag()).buffer);
}
