// `node --import banana-algebra/register app.js` applies a project's macros while Node loads its files.
// This file is compiled for Node 12, so that an old Node gets as far as the message.
import Module from "node:module";
import path from "node:path";
import { isMainThread } from "node:worker_threads";
import { realPath } from "../../system/io.ts";
import { findProjectFile } from "../../system/project-lookup.ts";
import { install } from "./hooks.ts";

function fail(message: string, help: string): never {
  process.stderr.write(`banana: error: ${message}\n  help: ${help}\n`);
  process.exit(1);
}

if (!Module.register)
  fail(
    `banana-algebra/register needs Node 20.6 or later, and this is Node ${process.versions.node}`,
    "banana exec runs a project under any Node from 20 on",
  );

/** The file that Node has been asked to run may be a tool's, such as a test runner, so the current folder counts too. */
const folders: Set<string> = new Set([path.dirname(realPath(process.argv[1] ?? "[eval]")), process.cwd()]);
const projectFile: string | undefined = Array.from(folders, (folder) => findProjectFile(folder)).find(Boolean);
if (projectFile !== undefined) install({ projectFile });
else if (isMainThread)
  fail(
    `banana-algebra/register finds no banana.json in or above ${[...folders].join(" or ")}`,
    'write one, such as { "languages": [{ "include": ["**/*.js"], "term": "js-sugar.x" }] }',
  );
