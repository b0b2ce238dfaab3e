// Reads what bibtex2xml.x writes with Python's XML parser.
import { expect, test } from "vitest";
import { folder, need } from "../support/programs.ts";

const { raw } = String;

// An element is [tag, attributes, …content]. The indentation between entries and between fields is left out.
const READER = `
import json, sys, xml.etree.ElementTree as ET
def show(e):
    content = [e.text] + [part for child in e for part in (show(child), child.tail)]
    if e.tag in ("bibliography", "entry"):
        content = [part.strip() if isinstance(part, str) else part for part in content]
    return [e.tag, e.attrib] + [part for part in content if part]
print(json.dumps(show(ET.parse(sys.stdin.buffer).getroot())))
`;

function convert(context, bibtex) {
  need(context, "python3");
  const { banana, spawn } = folder();
  const xml = banana(["run", "bibtex2xml.x", "--verify"], bibtex);
  expect([xml.stderr, xml.status]).toEqual(["", 0]);
  const read = spawn("python3", ["-c", READER], { input: xml.stdout });
  expect(read.stderr).toBe("");
  const [tag, , ...elements] = JSON.parse(read.stdout);
  expect(tag).toBe("bibliography");
  return elements;
}

function entry(type, key, fields) {
  const field = ([name, content]) => ["field", { name }, ...[content].flat().filter(Boolean)];
  return ["entry", { type, key }, ...Object.entries(fields).map(field)];
}

const use = (name) => ["use", { name }];
const CONCAT = ["concat", {}];

const DBLP = raw`@article{DBLP:journals/cacm/Landin66,
  author       = {Peter J. Landin},
  title        = {The next 700
                  programming languages},
  journal      = {Commun. {ACM}},
  pages        = {157--166},
  url          = {https://example.org/a%20b?c=1\&d=2}
}
`;

test.for([
  ["LF", "\n"],
  ["CRLF", "\r\n"],
])("DBLP's style, with %s", ([, end], context) => {
  expect(convert(context, DBLP.replaceAll("\n", end))).toEqual([
    entry("article", "DBLP:journals/cacm/Landin66", {
      author: "Peter J. Landin",
      title: "The next 700\n                  programming languages",
      journal: "Commun. {ACM}",
      pages: "157--166",
      url: raw`https://example.org/a%20b?c=1\&d=2`,
    }),
  ]);
});

test("Google Scholar's style", (context) => {
  const bibtex = raw`@article{godel1931formal,
  title={{\"U}ber formal unentscheidbare S{\"a}tze},
  author={G{\"o}del, Kurt},
  year={1931}
}`;
  expect(convert(context, bibtex)).toEqual([
    entry("article", "godel1931formal", {
      title: raw`{\"U}ber formal unentscheidbare S{\"a}tze`,
      author: raw`G{\"o}del, Kurt`,
      year: "1931",
    }),
  ]);
});

test("Zotero's style, behind a byte order mark", (context) => {
  const bibtex = `\u{FEFF}
@article{erdős_random_1959,
\ttitle = {On {Random} {Graphs} {I}},
\tabstract = {p < 5\\% & n > 2,\n\n“随机” 🍌},
\tauthor = {Erdős, Paul and Rényi, Alfréd},
\tmonth = jan,
\tfile = {Full Text:C\\:\\\\Zotero\\\\a@b.pdf:application/pdf},
\tnote = {},
}
`;
  expect(convert(context, bibtex)).toEqual([
    entry("article", "erdős_random_1959", {
      title: "On {Random} {Graphs} {I}",
      abstract: "p < 5\\% & n > 2,\n\n“随机” 🍌",
      author: "Erdős, Paul and Rényi, Alfréd",
      month: [use("jan")],
      file: raw`Full Text:C\:\\Zotero\\a@b.pdf:application/pdf`,
      note: "",
    }),
  ]);
});

test("commands, and text between them", (context) => {
  const bibtex = `% Encoding: UTF-8
Write to bib@example.org.
@STRING(acm = "ACM") @Preamble{ "a" # acm }
@ BOOK ( a+b.c-d , Publisher = acm # " {"}Press{"} " # 2 )
@Comment{jabref-meta: databaseType:bibtex;}`;
  expect(convert(context, bibtex)).toEqual([
    ["string", { name: "acm" }, "ACM"],
    ["preamble", {}, "a", CONCAT, use("acm")],
    entry("BOOK", "a+b.c-d", { Publisher: [use("acm"), CONCAT, ' {"}Press{"} ', CONCAT, "2"] }),
    ["comment", {}, "jabref-meta: databaseType:bibtex;"],
  ]);
});

test("markup stays text", (context) => {
  const text = `  </field> <![CDATA[ ]]> <!-- &amp; &#0; ' " ?>  `;
  expect(convert(context, `@misc{<"&'>, title = {${text}}} @comment{${text}}`)).toEqual([
    entry("misc", `<"&'>`, { title: text }),
    ["comment", {}, text],
  ]);
});

test("a character that XML forbids becomes U+FFFD", (context) => {
  const forbidden = [...Array(32).keys(), 0xfffe, 0xffff].filter((code) => ![9, 10, 13].includes(code));
  const text = String.fromCodePoint(...forbidden);
  const replaced = "\u{FFFD}".repeat(forbidden.length);
  expect(convert(context, `${text}@misc{${text}, title = {${text}}}`)).toEqual([
    entry("misc", replaced, { title: replaced }),
  ]);
});

test("an empty file", (context) => {
  expect(convert(context, "")).toEqual([]);
});
