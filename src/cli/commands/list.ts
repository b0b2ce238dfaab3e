import fs from "node:fs";
import path from "node:path";
import { print, read } from "../../system/io.ts";
import { SHIPPED_FOLDERS } from "../../system/shipped-files.ts";

/** Prints the name of each shipped file, with the first sentence of its first comment. */
export function list(): void {
  const groups = SHIPPED_FOLDERS.map((folder) => {
    const names = fs.readdirSync(folder).filter((name) => !name.endsWith(".test"));
    return {
      title: path.basename(folder),
      rows: names.sort().map((name) => [name, summaryOf(path.join(folder, name))]),
    };
  });
  const width = Math.max(...groups.flatMap(({ rows }) => rows.map(([name]) => name.length)));
  const lines = groups.flatMap(({ title, rows }) => [
    `${title}:`,
    ...rows.map(([name, summary]) => `  ${name.padEnd(width)}  ${summary}`),
  ]);
  print(`${lines.join("\n")}\n`);
}

function summaryOf(file: string): string {
  const firstLine = /^\/\/ *(.*)/.exec(read(file).source.text)?.[1] ?? "";
  return firstLine.replace(/(?<=\.) \p{Lu}.*/u, "");
}
