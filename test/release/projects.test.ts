// Follows the recipes of docs/how-to/projects.md, with the files as that page has them.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { folder, need, SHORT_LIVED_JVM } from "../support/programs.ts";
import { ROOT } from "../support/term.ts";

const PAGE = fs.readFileSync(path.join(ROOT, "docs/how-to/projects.md"), "utf8");
const FILES = Object.fromEntries(
  Array.from(PAGE.matchAll(/^```\w+ file=(\S+)\n([\s\S]*?)^```$/gm), ([, name, text]) => [name, text]),
);
const DEBIAN_REPOSITORY = "/usr/share/maven-repo";

const main = (last) => `package app;
class Main {
  public static void main(String[] args) {
    int i = 0;
    repeat i++; until (i == Limit.MOST);
    unless (i == 0) { ${last} }
  }
}
`;
const LIMIT = "package app; class Limit { static final int MOST = 3; }";

test("the Makefile builds what has changed, and shows errors at the user's lines", (context) => {
  need(context, "bash", "make", "javac");
  const { shell, write } = folder({
    ...FILES,
    "src/app/Main.java": main("System.out.print(i);"),
    "src/app/Limit.java": LIMIT,
  });
  expect(shell("make -s && java -cp build/classes app.Main")).toMatchObject({ status: 0, stdout: "3" });
  expect(shell("make -q").status).toBe(0);
  expect(shell("make -n -W macros/all.x").stdout.match(/banana run/g)).toHaveLength(2);

  write("src/app/Main.java", main("absent();"));
  const { status, stdout } = shell("make");
  expect([status, stdout.match(/banana run/g).length]).toEqual([2, 1]);
  expect(stdout).toContain("src/app/Main.java:6: error: cannot find symbol");

  write("src/app/Main.java", main("repeat"));
  expect(shell("make")).toMatchObject({ status: 2, stderr: expect.stringContaining("src/app/Main.java:6:") });
  expect(shell("make -q").status).toBe(1);
});

test("Maven generates sources, compiles them with the plain ones, and fails on an error", (context) => {
  const parts = [
    "codehaus/mojo/exec-maven-plugin",
    "codehaus/mojo/build-helper-maven-plugin",
    "apache/maven/plugins/maven-compiler-plugin",
    "apache/maven/plugins/maven-resources-plugin",
    "junit/junit-bom",
  ];
  need(context, "bash", "mvn", "javac", ...parts.map((part) => `${DEBIAN_REPOSITORY}/org/${part}`));
  const source = "src/main/banana/app/Main.java";
  const { shell, write } = folder({
    ...FILES,
    [source]: main("System.out.print(i);"),
    "src/main/java/app/Limit.java": LIMIT,
  });
  // A copy, since Maven writes to its repository. The plugins have the versions that this Debian has.
  const mojos = `${DEBIAN_REPOSITORY}/org/{codehaus/mojo,apache/maven/plugins}`;
  const newest = (plugin) => shell(`ls ${mojos}/${plugin} | grep '^[0-9]' | sort -V | tail -1`).stdout.trim();
  write(
    "pom.xml",
    FILES["pom.xml"].replace(/(?<=>([\w-]+-plugin)<\/artifactId>\s*<version>)[^<]+/g, (_, plugin) => newest(plugin)),
  );
  shell(`cp -rL ${DEBIAN_REPOSITORY} repository`);
  const compile = `MAVEN_OPTS="${SHORT_LIVED_JVM.join(" ")}" mvn --offline --batch-mode -Dmaven.repo.local=repository compile`;

  const built = shell(compile);
  expect(built.status, built.stdout).toBe(0);
  expect(shell("java -cp target/classes app.Main").stdout).toBe("3");

  write(source, main("absent();"));
  expect(shell(`${compile} | banana remap`).stdout).toContain(`${source}:[6,23] cannot find symbol`);

  write(source, main("repeat"));
  const failed = shell(`${compile} 2>&1`);
  expect([failed.status, failed.stdout]).toEqual([1, expect.stringContaining(`${source}:6:`)]);
});
