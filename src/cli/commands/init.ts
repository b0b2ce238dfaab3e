import fs from "node:fs";
import path from "node:path";
import { filesBelow } from "../../system/files.ts";
import { attempt, print } from "../../system/io.ts";
import { UsageError } from "../../system/usage.ts";
import { writeTogether } from "../../system/write.ts";
import { error, Failure } from "../../text/diagnostic.ts";
import { didYouMean, enumerate } from "../../text/words.ts";

/** A sibling of `dist`, with a folder for each kind of project. */
const TEMPLATES: string = path.join(__dirname, "..", "templates");

export function init([kind, folder = "."]: readonly string[]): void {
  const kinds = fs.readdirSync(TEMPLATES).sort();
  if (!kinds.includes(kind)) {
    const fault = kind === undefined ? "give a kind of project" : `there is no kind of project called ${kind}`;
    throw new UsageError(`${fault}; ${didYouMean(kind ?? "", kinds) ?? `there are ${enumerate(kinds, "and")}`}`);
  }
  const root = path.join(TEMPLATES, kind);
  // npm leaves a file called .gitignore out of a package.
  const files = filesBelow(root, () => true).map((file) => ({
    from: path.join(root, file),
    to: path.join(folder, file.replace(/(?<=^|[\\/])gitignore$/, ".gitignore")),
  }));
  const isThere = (file: string): boolean =>
    attempt(`write ${file}`, () => fs.lstatSync(file, { throwIfNoEntry: false })) !== undefined;
  // A repository's own list of ignored files is no obstacle, and stays as it is.
  const wanted = files.filter(({ to }) => path.basename(to) !== ".gitignore" || !isThere(to));
  const existing = wanted.map(({ to }) => to).filter(isThere);
  if (existing.length > 0) {
    const names = existing.length > 4 ? [...existing.slice(0, 3), `${existing.length - 3} more files`] : existing;
    throw new Failure(
      error(
        undefined,
        `${enumerate(names, "and")} ${existing.length > 1 ? "exist" : "exists"} already, so nothing is written`,
        {
          help: `start in a new folder: banana init ${kind} FOLDER`,
        },
      ),
    );
  }
  writeTogether(wanted.map(({ from, to }) => [to, fs.readFileSync(from)]));
  const isProject = files.some(({ to }) => to === path.join(folder, "banana.json"));
  const next = isProject
    ? "banana exec runs the program, and banana test --exec its tests"
    : `${path.join(folder, "README.md")} says how to begin`;
  print(
    `${wanted.map(({ to }) => `wrote ${to}\n`).join("")}${isProject && folder !== "." ? `In ${folder}, ` : ""}${next}.\n`,
  );
}
