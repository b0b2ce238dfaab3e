#!/usr/bin/env node
// Starts the bundle of main.ts with the bytecode that the build has saved, which spares a sixth of a short run.
// This file is compiled for Node 12, so that an old Node gets as far as the message.
import path from "node:path";
import { nodeTooOld } from "../../text/node-version.ts";
import { startBundle } from "./bundle.ts";

const fault: string | undefined = nodeTooOld();
if (fault) {
  console.error(`banana: error: ${fault}`);
  process.exitCode = 1;
} else startBundle(path.join(__dirname, "main.cjs"), __filename, require);
