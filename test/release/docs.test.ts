// Runs the commands in the manual's `console` blocks and holds the pages to what they print. A block that begins
// ```LANGUAGE file=NAME is saved as that file first. `npx vitest run -u` rewrites the pages after a deliberate change.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { BANANA, folder, need } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const BELOW_DOCS = fs.readdirSync(path.join(ROOT, "docs"), { recursive: true }).map((name) => `docs/${name}`);
const PAGES = [...fs.readdirSync(ROOT), ...BELOW_DOCS]
  .filter((name) => name.endsWith(".md"))
  .map((name) => name.replaceAll(path.sep, "/"));
const SHELL = 'banana() { "$NODE" "$BANANA" "$@"; }; npx() { "$@"; }; exec 2>&1';
const textOf = (page) => fs.readFileSync(path.join(ROOT, page), "utf8");
const withoutBlocks = (page) => textOf(page).replace(/^```[\s\S]*?^```$/gm, "");

for (const page of PAGES.filter((name) => textOf(name).includes("```console"))) {
  test(`${page} shows what its commands print`, async (context) => {
    need(
      context,
      "bash",
      ...(/^\$ .*(\bjavac?\b |exec.*\.java|--exec.*--each|init java)/m.test(textOf(page)) ? ["javac"] : []),
    );
    if (/^\$ .*\bjasmin /m.test(textOf(page))) need(context, "jasmin");
    const work = folder();
    fs.cpSync(path.join(ROOT, "examples"), path.join(work.root, "examples"), { recursive: true });
    fs.mkdirSync(path.join(work.root, "node_modules"));
    fs.symlinkSync(ROOT, path.join(work.root, "node_modules/banana-algebra"), "junction");
    fs.symlinkSync(path.join(ROOT, "node_modules/@types"), path.join(work.root, "node_modules/@types"), "junction");
    const PATH = [path.join(ROOT, "node_modules/.bin"), process.env.PATH].join(path.delimiter);
    const env = { ...process.env, PATH, NODE: process.execPath, BANANA, JAVA_TOOL_OPTIONS: undefined };
    const perform = (line) => {
      const { stdout } = work.spawn("bash", ["-c", `${SHELL}; ${line.slice(2)}`], { env });
      return `${line}\n${stdout.replaceAll(ROOT, "…").replace(/(?<=[^\n])$/, "\n")}`;
    };
    const actual = textOf(page).replace(/^```(.+)\n([\s\S]*?)^```$/gm, (block, info, body) => {
      const file = /file=(\S+)/.exec(info)?.[1];
      if (file) work.write(file, body);
      if (info !== "console") return block;
      const commands = body.split("\n").filter((line) => line.startsWith("$ "));
      return `\`\`\`console\n${commands.map(perform).join("")}\`\`\``;
    });
    await expect(actual).toMatchFileSnapshot(path.join(ROOT, page));
  });
}

test("every link between the pages leads somewhere", () => {
  const anchors = (page) =>
    Array.from(withoutBlocks(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\d -]/gu, "")
        .replaceAll(" ", "-"),
    );
  const broken = PAGES.flatMap((page) => {
    const prose = withoutBlocks(page).replace(/`[^`\n]*`/g, "");
    return Array.from(prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)).flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      const isSound = fs.existsSync(path.join(ROOT, target)) && (!anchor || anchors(target).includes(anchor));
      return isSound ? [] : [`${page}: ${link}`];
    });
  });
  expect(broken).toEqual([]);
});

test("every path that the pages for contributors name exists", () => {
  const pages = PAGES.filter((page) => /^(CONTRIBUTING|docs\/architecture|docs\/internals\/)/.test(page));
  // A file's name without its folder could not be checked, so it counts as a path from the root, and fails.
  const isPath = (word) => /^\.?[\w-]+\/[\w./-]*$|^[\w.-]+\.ts$/.test(word);
  const NOT_OURS = ["java/util", "cwi-swat/ambidexter"];
  const missing = pages.flatMap((page) =>
    Array.from(withoutBlocks(page).matchAll(/`([^`\n]+)`/g), ([, code]) => code.split(" "))
      .flat()
      .filter((word) => isPath(word) && !NOT_OURS.includes(word))
      .map((file) => file.replace(/NAME\.\w+$/, ""))
      .filter((file) => !fs.existsSync(path.join(ROOT, file)))
      .map((file) => `${page}: ${file}`),
  );
  expect(missing).toEqual([]);
});

test("the architecture names every folder of the source", () => {
  const files = fs.readdirSync(path.join(ROOT, "src"), { recursive: true }).filter((name) => name.endsWith(".ts"));
  const folders = new Set(files.map((file) => path.dirname(file).replaceAll(path.sep, "/")));
  folders.delete(".");
  const page = textOf("docs/architecture.md");
  expect([...folders].filter((name) => !page.includes(`\`src/${name}/\``))).toEqual([]);
});
