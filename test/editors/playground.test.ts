// Drives the built page in Chromium, and its server with plain requests.
import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { closeBrowser, fragment, packed, playground, profile, served, visit } from "../support/browser.ts";
import { folder, packageCopy } from "../support/programs.ts";
import { listening, staticServer } from "../support/servers.ts";
import { LIBRARY } from "../support/term.ts";

afterAll(closeBrowser);

const NUMERALS = '"lambda-num.x"';
const MINUS = '{ Num = [0-9]+ ; e.minus : e "-" e ; .num : Num ; }';
const DOUBLE = `(| { e.d : "d" e ; .x : "x" ; } -> { e.pair : "(" e e ")" ; .x : "x" ; } e.d = '($1 $1)' ; .x = 'x' ; |)`;

describe("editing", () => {
  test("the first screen works, and the output follows the program, the term, the start and the layout", async (context) => {
    const { page, text, type, settled } = await playground(context);
    expect(await text("output")).toContain("} while (!(n == 1));");
    await page.getByLabel("Start").selectOption("Stm");
    await type("program", "repeat i++; until (a);");
    expect(await text("output")).toBe("do i++; while (!(a));");
    await type("term", LIBRARY.get("repeat2java.x").text.replace("!($2)", "($2) == false"));
    expect(await text("output")).toBe("do i++; while ((a) == false);");
    await page.getByLabel("Layout").selectOption("canonical").then(settled);
    expect(await text("output")).toBe("do i ++ ; while ( ( a ) == false ) ;\n");
  });

  test("an error is shown in place, and goes when it is fixed", async (context) => {
    const { page, all, type, press, text } = await playground(context, { term: NUMERALS, program: "zero" });
    await type("program", "(f x y)");
    expect(await all("#program .cm-lintRange-error")).toEqual(["y"]);
    expect(await all("#program-problems li")).toEqual(['error program:1:6 expected ")", but found "y"']);
    expect(await all("#obstacle")).toEqual(["Not up to date: see the error below the program."]);
    await press("program:1:6");
    await page.keyboard.press("Backspace");
    await type("term", `idx("lambda.l") + (| { exp.id : "id" ; } -> "lambda.l" exp.id = '\\x.)' ; |)`);
    expect(await all("#term .cm-lintRange-error")).toEqual([")"]);
    await type("term", NUMERALS);
    expect(await text("output")).toBe("(f x )");
    expect(await all("#editors .problems li, .cm-lintRange-error, #obstacle:visible")).toEqual([]);
  });

  test("every shipped file is one click away, and runs", async (context) => {
    const { all, press, text } = await playground(context);
    for (const [name, source] of [...LIBRARY].filter(([each]) => !each.endsWith(".rw"))) {
      await press(name);
      expect(await text("term"), name).toContain(source.text.split("\n")[0]);
      expect(await all(".problems .error, #notice:visible"), name).toEqual([]);
      if ((await all("#program .cm-placeholder")).length === 0) expect(await text("output"), name).not.toBe("");
    }
  });

  test("an example has further programs", async (context) => {
    const { page, press, settled, text } = await playground(context, { term: MINUS });
    await press("lambda-num.x");
    await page.getByLabel("Sample programs").selectOption("pred applies its argument").then(settled);
    expect([await text("program"), await text("output")]).toEqual(["pred n", "(n \\z.z)"]);
  });

  test("an included file opens from its tab, and from a message", async (context) => {
    const { all, press, text, type } = await playground(context, { term: NUMERALS, program: "zero" });
    expect(await all("#files [role=tab]")).toEqual(["Term", "lambda-num.x", "lambda.l", "lambda-num.l"]);
    await press("lambda-num.l", "tab");
    expect(await text("file")).toBe(LIBRARY.get("lambda-num.l").text);
    await press("Term", "tab");
    await type("term", '"lambda.l" + { exp.app : "@" ; }');
    await press((await all("#term-problems .place")).find((place) => place.startsWith("lambda.l")));
    expect(await text("file")).toBe(LIBRARY.get("lambda.l").text);
    expect((await all("#file .cm-lintRange")).join("")).toContain(".app");
  });

  /** A page whose worker will never answer for the program `zero`. */
  async function hanging(context) {
    const app = await playground(context, { term: NUMERALS, program: "a" });
    const { page } = app;
    await app.checked();
    for (const worker of page.workers())
      await worker.evaluate(() => {
        const answer = self.onmessage;
        self.onmessage = (event) => {
          if (event.data.request.program !== "zero") return answer(event);
          console.log("hanging");
          for (;;);
        };
      });
    await Promise.all([
      page.waitForEvent("console", (line) => line.text() === "hanging"),
      app.enter("program", "zero"),
    ]);
    return app;
  }

  test("Stop ends work that would never end", async (context) => {
    const { all, text, press } = await hanging(context);
    await press("Stop");
    expect([await text("output"), ...(await all("#obstacle"))]).toEqual(["a", "Stopped. The next edit starts again."]);
    await press("Run again");
    expect(await text("output")).toBe("\\z.z");
  });

  test("a later edit ends it too", async (context) => {
    const { text, type } = await hanging(context);
    await type("program", "succ b");
    expect(await text("output")).toBe("\\s.b");
  });

  test("of a large output and its tree only a part is shown, and all can be downloaded", async (context) => {
    const { page, all, view, type } = await playground(context, { term: DOUBLE, program: `${"d".repeat(18)}x` });
    expect(await all("#cut")).toEqual(["The first 200,000 of 1,048,573 characters. Download gives them all."]);
    const [download] = await Promise.all([
      page.waitForEvent("download"),
      page.getByText("Download", { exact: true }).click(),
    ]);
    expect(fs.statSync(await download.path()).size).toBe(4 * 2 ** 18 - 3);
    await view("Trees");
    expect((await all('[aria-label="Target tree"] text')).length).toBeLessThan(100);
    expect(await all('[aria-label="Target tree"] .folded text')).toContain("e.pair +");
    await type("program", `${"d".repeat(40)}x`);
    expect((await all("#program-problems li"))[0]).toContain("the output would pass the limit of 20,000,000 bytes");
  });
});

describe("origins", () => {
  const lit = async ({ all }) => [await all("#program .lit"), await all("#output .lit")];

  test("a template's text goes with its construct, and a copy with its original, both ways", async (context) => {
    const app = await playground(context, {
      term: '"repeat2java.x"',
      start: "Stm",
      program: "repeat go(); until (ok);",
    });
    const construct = [["repeat go(); until (ok);"], ["do", "while (!(", "));"]];
    for (const [editor, word, expected] of [
      ["output", "while", construct],
      ["output", "ok", [["ok"], ["ok"]]],
      ["program", "until", construct],
      ["program", "go", [["go"], ["go"]]],
    ]) {
      await app.point(editor, word);
      expect(await lit(app)).toEqual(expected);
    }
    await app.page.mouse.move(0, 0);
    expect(await lit(app)).toEqual([[], []]);
  });

  test("constructs that begin at one place stay apart, and the cursor points too", async (context) => {
    const term = `let n = { N = [a-z] ; } in (| { e.add : e "+" N ; .n : N ; } + n -> { e.add : "<" e N N ">" ; .n : N ; } + n
      e.add = '<$1 $2 $2>' ; .n = '$1' ; |)`;
    const app = await playground(context, { term, program: "a + b + c" });
    await app.point("output", "<a");
    expect(await lit(app)).toEqual([["a + b"], ["<", ">"]]);
    await app.page.mouse.move(0, 0);
    await app.content("program").focus();
    for (const key of ["End", "ArrowLeft"]) await app.page.keyboard.press(key);
    expect(await lit(app)).toEqual([["c"], ["c", "c"]]);
  });
});

describe("pictures", () => {
  test("the source and the target tree, with what changes marked", async (context) => {
    const { page, all, settled, press } = await playground(context, {
      term: NUMERALS,
      program: "(s succ s)",
      view: "trees",
    });
    const [source, target] = ["Source", "Target"].map((side) => `[aria-label="${side} tree"]`);
    expect(await all(`${source} text`)).toEqual(["exp.app", "exp.var", '"s"', "exp.succ", "exp.var", '"s"']);
    expect(await all(`${source} .marked text`)).toEqual(["exp.succ"]);
    expect(await all(`${target} .marked text`)).toEqual(["exp.lam", '"s_1"']);
    await page.locator(`${target} .marked`).first().hover();
    expect(await all("#program .lit")).toEqual(["succ s"]);
    await page.locator(`${source} .marked`).click().then(settled);
    expect(await all(`${source} text`)).toEqual(["exp.succ", "exp.var", '"s"']);
    await press("Whole tree");
    expect(await all(`${source} text`)).toHaveLength(6);
  });

  test("chain productions that change nothing are hidden until they are asked for", async (context) => {
    const term = `(| { a.b : b ; b.c : c ; c.x : "x" ; } -> { e.not : "!" e ; .x : "x" ; } [a -> e, b -> e, c -> e]
      a.b = '$1' ; b.c = '!$1' ; c.x = 'x' ; |)`;
    const { page, all, settled } = await playground(context, { term, program: "x", view: "trees" });
    expect(await all('[aria-label="Source tree"] text')).toEqual(["b.c", "c.x"]);
    await page.getByLabel("Chain productions").check().then(settled);
    expect(await all('[aria-label="Source tree"] text')).toEqual(["a.b", "b.c", "c.x"]);
  });

  test("a long list is drawn in runs, which lead to each element", async (context) => {
    const program = Array.from({ length: 2500 }, (_, i) => i + 1).join(" ");
    const { page, all, settled } = await playground(context, {
      term: "{ N = [0-9]+ ; s.s : N* ; }",
      program,
      view: "trees",
    });
    for (const run of ["2001…2500", "2401…2500", "2491…2500"])
      await page.getByLabel("Source tree").getByLabel(run, { exact: true }).click().then(settled);
    expect((await all('[aria-label="Source tree"] text')).at(-1)).toBe('"2500"');
  });

  test("an ambiguity's two trees, in the grammar and in the program, with the difference marked", async (context) => {
    const { page, all, press, type, checked } = await playground(context, { term: MINUS, program: "7 - 2 - 1" });
    await press("Show both trees").then(checked);
    expect(await all("#term .cm-lintRange-warning")).toEqual(["e.minus"]);
    expect(await all("figcaption code")).toEqual(["7 - 2 - 1", "0 - 0 - 0"]);
    const readings = await page
      .locator("figure")
      .first()
      .locator("svg")
      .evaluateAll((trees) =>
        trees.map((tree) => Array.from(tree.querySelectorAll("g"), (node) => node.ariaLabel).join(" ")),
      );
    expect(readings.sort()).toEqual([
      'e.minus e.minus, marked e.num "7" - e.num "2" - e.num "1"',
      'e.minus e.num "7" - e.minus, marked e.num "2" - e.num "1"',
    ]);
    await type("term", MINUS.replace('"-" e', '"-" Num')).then(checked);
    expect(await all("figure")).toEqual([]);
    expect(await all("#ambiguity-view b")).toEqual(["Unambiguous: no text has two readings."]);
  });

  test("a grammar that is not decided says where", async (context) => {
    const term = '{ A = "a" | "x" ; B = "b" | "x" ; s.a : A ; .b : B ; .x : "x" ; }';
    const { all, checked } = await playground(context, { term, program: "a", view: "ambiguity" });
    await checked();
    expect(await all("#ambiguity-view p b")).toEqual(["Undecided: no proof and no witness for 1 place."]);
    expect(await all("#ambiguity-view .place")).toEqual(["term:1:35", "term:1:45"]);
  });

  test("chain productions are drawn where they are the whole difference", async (context) => {
    const term = '{ s.s : "!" e ; e.a : a ; .b : b ; a.c : c ; b.c : c ; c.x : "x" ; }';
    const { all, checked } = await playground(context, { term, view: "ambiguity" });
    await checked();
    expect(await all("figure .marked text")).toEqual(["e.a", "a.c", "e.b", "b.c"]);
  });

  test("a term's layers, each of which opens its reduced constant", async (context) => {
    const term = 'letx core = "fun-core.x" in core o "fun-syntax.x"';
    const { page, all, press, settled, text } = await playground(context, { term, program: "1", view: "layers" });
    const blocks = ["decimals", "booleans", "pairs", "bindings"].map((name) => `fun-${name}.x`);
    expect(await all("#layers b:visible")).toEqual([
      "source language",
      "the whole term",
      "fun-syntax.x",
      "core",
      ...blocks,
      "target language",
    ]);
    await press("Parts of fun-decimals.x");
    await page.locator("#layers b", { hasText: "fun-arithmetic.x" }).click().then(settled);
    const { stdout } = folder().banana(["reduce", "fun-arithmetic.x"]);
    expect(await all("#constant-name")).toEqual(["fun-arithmetic.x, reduced"]);
    expect((await text("constant")).slice(0, 200)).toBe(stdout.slice(0, 200));
  });
});

describe("keeping work", () => {
  test("it survives a reload, another example, and an edit in another tab", async (context) => {
    const { page, own, address, press, type, text, settled } = await playground(context);
    await press("lambda-num.x");
    await type("program", "succ mine");
    await page.reload().then(settled);
    expect(await text("output")).toBe("\\s.mine");
    const other = await visit(own, address);
    expect(await other.text("program")).toBe("succ mine");
    await other.type("program", "theirs");
    await type("program", "succ mine2");
    await press("cps.x");
    const programs = [];
    for (const draft of await page.locator("nav button:has(small)").all()) {
      await draft.click();
      programs.push(await text("program"));
    }
    expect(programs).toEqual(["succ mine2", "theirs"]);
  });

  test("a link carries it to another browser, where later edits survive a reload", async (context) => {
    const { page, press, type, view } = await playground(
      context,
      { term: MINUS },
      {
        permissions: ["clipboard-read", "clipboard-write"],
      },
    );
    await press("lambda-num.x");
    await type("term", `// λ 🍌\n${NUMERALS}`);
    await type("program", "succ x");
    await page.getByLabel("Layout").selectOption("canonical");
    await view("Layers");
    await press("Copy link");
    const link = await page.getByLabel("Link", { exact: true }).inputValue();
    expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);
    const other = await visit(await profile(context), link);
    expect(await other.all("#views [aria-selected=true]")).toEqual(["Layers"]);
    await other.view("Output");
    expect([await other.text("term"), await other.text("output")]).toEqual([`// λ 🍌\n${NUMERALS}`, "\\ s . x\n"]);
    await other.type("program", "y");
    await other.page.reload();
    expect(await other.text("program")).toBe("y");
  });

  test("a damaged link says so, and the work stays", async (context) => {
    const { own, address } = await playground(context, { term: NUMERALS, program: "kept" });
    const huge = fragment({ term: NUMERALS, program: " ".repeat(6_000_000) });
    for (const damaged of [fragment({ term: MINUS }).slice(0, -9), "#work=%%", packed('{"term": 1}'), huge]) {
      const { all, text } = await visit(own, address + damaged);
      expect([await text("output"), ...(await all("#notice span"))]).toEqual([
        "kept",
        expect.stringContaining("damaged"),
      ]);
    }
  });

  test("the page says when the browser refuses to store an edit", async (context) => {
    const { page, all, type, text } = await playground(context, { term: NUMERALS, program: "a" });
    await page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException("full", "QuotaExceededError");
      };
    });
    await type("program", "zero");
    expect([await text("output"), ...(await all("#notice span"))]).toEqual([
      "\\z.z",
      expect.stringContaining("not saved"),
    ]);
  });

  test("markup in a link stays text in every view, and the policy refuses what is not the page's", async (context) => {
    const markup = "<img src=x onerror=f()>";
    const term = `{ T = [^ ] [^]* ; s.a : "${markup}" ; .b : "${markup}" ; .t : "!" T ; }`;
    const { page, all, text, view, checked, type } = await playground(context, {
      title: markup,
      term,
      program: `!${markup}`,
    });
    expect(await text("output")).toBe(`!${markup}`);
    for (const name of ["Steps", "Trees", "Layers", "Ambiguity"]) await view(name).then(checked);
    expect(await all("figcaption code")).toEqual([markup]);
    await type("term", `"${markup}"`);
    expect((await all("#term-problems, nav")).filter((shown) => shown.includes(markup))).toHaveLength(2);
    expect(await page.locator("img[onerror]").count()).toBe(0);
    const attempts = () =>
      Promise.allSettled([
        (async () => document.createElement("p").insertAdjacentHTML("afterbegin", "<b>"))(),
        fetch("playground.css"),
      ]);
    expect((await page.evaluate(attempts)).map(({ status }) => status)).toEqual(["rejected", "rejected"]);
  });
});

describe("access", () => {
  test("the keyboard alone chooses an example, passes the editors and opens a node", async (context) => {
    const { page, all, settled } = await playground(context);
    const tabTo = async (selector) => {
      for (let left = 30; left > 0 && (await page.locator(`${selector}:focus`).count()) === 0; left--)
        await page.keyboard.press("Tab");
    };
    await tabTo("nav button");
    for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key).then(settled);
    await tabTo("#program .cm-content");
    for (const key of ["End", "ArrowLeft"]) await page.keyboard.press(key);
    await page.keyboard.type("s").then(settled);
    await tabTo("#trees-view g");
    for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key).then(settled);
    expect(await all('[aria-label="Source tree"] text')).toEqual(["exp.succ", "exp.var", '"zeros"']);
  });

  test("the colours follow the system until one is chosen", async (context) => {
    const { page, press } = await playground(context, { term: NUMERALS }, { colorScheme: "dark" });
    const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)));
    expect(await red()).toBeLessThan(50);
    await press("Light");
    await page.reload();
    expect(await red()).toBeGreaterThan(200);
  });

  test("no view is wider than a narrow window", async (context) => {
    const { page, press, view } = await playground(context, { term: MINUS }, { viewport: { width: 360, height: 700 } });
    await press("Examples");
    await press("java-sugar.x");
    for (const name of ["Output", "Steps", "Trees", "Ambiguity", "Layers"]) {
      await view(name);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(360);
    }
  });
});

describe("the command", () => {
  test("the server is on loopback, and gives out the page's files and nothing else", async () => {
    const address = await served();
    expect(address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const status = async (path, method = "GET") => {
      const [response] = await once(http.request(address, { path, method }).end(), "response");
      return response.resume().statusCode;
    };
    for (const path of ["/", "/?from=mail", "/playground.js"]) expect(await status(path), path).toBe(200);
    for (const path of ["/../banana.cjs", "/%2e%2e/banana.cjs", "/package.json", "/constructor", "/%"])
      expect(await status(path), path).toBe(404);
    expect(await status("/", "POST")).toBe(405);
  });

  test("the server refuses a Host that is not its own", async () => {
    const address = await served();
    const { port } = new URL(address);
    const status = async (host) => {
      const [response] = await once(http.request(address, { headers: { host } }).end(), "response");
      return response.resume().statusCode;
    };
    for (const host of [`127.0.0.1:${port}`, `LocalHost:${port}`, "localhost:9000"])
      expect(await status(host), host).toBe(200);
    for (const name of ["other.example", "localhost.example", "127.0.0.1.example", "example.localhost"])
      expect(await status(`${name}:${port}`), name).toBe(403);
  });

  test("a port that is taken or is none", async () => {
    const { banana } = folder();
    const port = await listening();
    const stderr = expect.stringContaining(`cannot listen on port ${port}: it is in use`);
    expect(banana(["playground", "--port", String(port)])).toMatchObject({ status: 1, stdout: "", stderr });
    for (const args of [
      ["--port", "65536"],
      ["--port", "x"],
      ["--port", "0", "--out-dir", "site"],
    ])
      expect(banana(["playground", ...args]).status).toBe(2);
  });

  test("--out-dir replaces its own page, but no other", () => {
    const { banana, read, list } = folder({ "site/index.html": "my course" });
    expect(banana(["playground", "--out-dir", "site"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("another page"),
    });
    expect([read("site/index.html"), list()]).toEqual(["my course", ["site", "site/index.html"]]);
    for (const _ of [1, 2]) expect(banana(["playground", "--out-dir", "site/try"]).status).toBe(0);
  });

  test("the static files work from a site's sub-folder and from the disk, and ask for nothing else", async (context) => {
    const own = await profile(context);
    const { banana, root } = folder();
    banana(["playground", "--out-dir", "course/try"]);
    const port = await staticServer(root);
    for (const base of [`http://127.0.0.1:${port}/course/try/`, `${pathToFileURL(root)}/course/try/`]) {
      const strays = [];
      const notice = (request) =>
        [base, "blob:"].some((start) => request.url().startsWith(start)) || strays.push(request.url());
      const complain = (line) => strays.push(line.text());
      own.on("request", notice).on("console", complain);
      expect(await (await visit(own, `${base}index.html`)).text("output")).toContain("} while (!(n == 1));");
      own.off("request", notice).off("console", complain);
      expect(strays).toEqual([]);
    }
  });

  test("the page works from nothing but the package's files", async (context) => {
    const own = await profile(context);
    const { text } = await visit(own, await served(packageCopy().command));
    expect(await text("output")).toContain("} while (!(n == 1));");
  });
});
