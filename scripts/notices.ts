// The licences of the packages in a bundle ask that their notices go with every copy of it.
import fs from "node:fs";
import path from "node:path";
import type { Metafile } from "esbuild";

export const NOTICES_FILE: string = "THIRD-PARTY-NOTICES.txt";

const RULE: string = "-".repeat(79);

/** The notices of every package of which some code is in these bundles. `subject` names the bundles for the reader. */
export function noticesOf(subject: string, metafiles: readonly Metafile[]): string {
  // Packages with the same text share one copy of it.
  const packagesByText = new Map<string, Set<string>>();
  for (const folder of packageFolders(metafiles)) {
    const { name, version, license } = JSON.parse(fs.readFileSync(path.join(folder, "package.json"), "utf8"));
    const text = licenceText(folder);
    const heading = `${name} ${version}${typeof license === "string" ? ` (${license})` : ""}`;
    packagesByText.set(text, (packagesByText.get(text) ?? new Set<string>()).add(heading));
  }
  const sections = [...packagesByText].map(([text, packages]) => `${RULE}\n${[...packages].join("\n")}\n\n${text}\n`);
  const introduction = `${subject} contains code from the packages below. Each licence covers only the packages above it.\n`;
  return [introduction, ...sections].join("\n");
}

/** Minifiers and bundlers keep a comment that begins with an exclamation mark. */
export function asComment(notices: string): string {
  return `/*!\n${notices.replaceAll("*/", "* /")}*/\n`;
}

function packageFolders(metafiles: readonly Metafile[]): string[] {
  const folders = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([file]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  return [...new Set(folders)].sort();
}

function licenceText(folder: string): string {
  const names = fs
    .readdirSync(folder)
    .filter((name) => /^(licen[cs]e|copying|notice|third.?party.?notice)/i.test(name));
  if (names.length === 0) throw new Error(`${folder} has no licence file, so it cannot be bundled`);
  return names
    .sort()
    .map((name) => fs.readFileSync(path.join(folder, name), "utf8").replaceAll("\r\n", "\n").trim())
    .join("\n\n");
}
