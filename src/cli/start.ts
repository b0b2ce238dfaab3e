#!/usr/bin/env node
// Starts the bundle of main.ts with the bytecode that the build has saved, which spares a sixth of a short run.
import path from "node:path";
import { startBundle } from "./bundle.ts";

startBundle(path.join(__dirname, "main.cjs"), __filename, require);
