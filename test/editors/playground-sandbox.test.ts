// Runs JavaScript outputs in the built page, in Chromium. The only addresses are those of the tests' own servers.
import { pathToFileURL } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { closeBrowser, fragment, playground, profile, served, visit } from "../support/browser.ts";
import { folder } from "../support/programs.ts";
import { listening, staticServer } from "../support/servers.ts";

afterAll(closeBrowser);

/** A language of any text, which counts as JavaScript. */
const ANY_TEXT = '{ @extension ".js" ; Text = [^ \\t\\r\\n] [^]* ; script.text : Text ; }';

function withConsole(app) {
  const { page, all } = app;
  const click = (name) => page.getByRole("region", { name: "Console" }).getByRole("button", { name }).click();
  const entries = () => page.locator("#console-log > *").allInnerTexts();
  const status = async () => (await all("#console-status"))[0];
  const ended = () => page.locator("#console-status", { hasNotText: "Running…" }).waitFor();
  const printed = (text) => page.locator("#console-log", { hasText: text }).waitFor();
  /** What the program prints, followed by the status at its end. */
  const run = async (program) => {
    if (program !== undefined) await app.type("program", program);
    await click("Run").then(ended);
    return [...(await entries()), await status()];
  };
  return { ...app, click, entries, status, ended, printed, run };
}

const scripting = async (context, program = "0") => withConsole(await playground(context, { term: ANY_TEXT, program }));

describe("running", () => {
  test("FUN prints its value, but only once Run is pressed, and Java has no console", async (context) => {
    const program = "letrec fac(n) = n == 0 ? 1 : n * fac(n - 1) in cons(fac(4), #t)";
    const { page, run, status, press } = withConsole(await playground(context, { term: '"fun2js.x"', program }));
    expect([page.frames().length, await status()]).toEqual([1, "Run starts the output in a sandbox."]);
    expect(await run()).toEqual(["cons(24, #t)", "Finished."]);
    await press("A Java macro");
    expect([page.frames().length, await page.locator("#console").isVisible()]).toEqual([1, false]);
  });

  test("the tour's example does what its hint says", async (context) => {
    const { press, run, text } = withConsole(await playground(context));
    await press("Running JavaScript");
    expect(await run()).toEqual(["{ n: 27, steps: 111 }", "Finished."]);
    const [error] = await run((await text("program")).replace("27", "0"));
    expect(error).toBe("uncaught Error: n !== 0\nat program:4:5 in collatz\nat program:11:25");
  });

  test("the library's JavaScript files open with a program that prints, and has steps and trees", async (context) => {
    const { all, press, run, view, text } = withConsole(await playground(context));
    await press("ecmascript.l");
    expect(await run()).toEqual(["ready!", "steady!", "go!", "Finished."]);
    await press("js-sugar.x");
    expect(await run()).toEqual(["[ 4, 16, 9 ]", "29", "Finished."]);
    const [, error] = await run((await text("program")).replace("100", "10"));
    expect(error).toBe("uncaught Error: program:6: assertion failed: sum(squares) < 10: too large\nat program:6:1");
    const output = await text("output");
    await view("Steps");
    await press("Last");
    expect(await text("step")).toBe(output);
    await view("Trees");
    expect(await all('[aria-label="Source tree"] .marked text')).toContain("Stm.unless");
    expect(await all(".problems .error, #notice:visible")).toEqual([]);
  });

  test("values are text, even if they look like markup or the program has its own Map and Error", async (context) => {
    const { page, run } = await scripting(context);
    const program = `const map = new globalThis.Map([[1, 2]]); class Map {} class Error {}
      console.log("<img src=x>", map, new Map()); console.warn("w"); console.error({ e: 1 });`;
    expect(await run(program)).toEqual([
      "<img src=x> Map(1) { 1 => 2 } Map {}",
      "warning w",
      "error { e: 1 }",
      "Finished.",
    ]);
    expect(await page.locator("#console img").count()).toBe(0);
  });

  test("timers and promises go on until none is left", async (context) => {
    const { run } = await scripting(context);
    const program = `let n = 0;
      const id = setInterval(() => {
        if (++n < 3) return;
        clearInterval(id);
        new Promise((resolve) => setTimeout(resolve, 300, "late")).then(console.log);
      }, 100);
      clearTimeout(setTimeout(() => console.log("never"), 1e9));
      Promise.resolve("second").then(console.log);
      console.log("first");`;
    expect(await run(program)).toEqual(["first", "second", "late", "Finished."]);
  });

  test("a program is a script unless it must be a module", async (context) => {
    const { run } = await scripting(context);
    const isStrict = "console.log((function () { return !this; })());";
    expect(await run(isStrict)).toEqual(["false", "Finished."]);
    expect(await run(`"use strict"; ${isStrict}`)).toEqual(["true", "Finished."]);
    const module = `export const a = await new Promise((resolve) => setTimeout(resolve, 100)); ${isStrict}`;
    expect(await run(module)).toEqual(["true", "Finished."]);
    expect(await run("#!/usr/bin/env node\n1")).toEqual(["Finished, and printed nothing."]);
  });

  test("it works from a site's sub-folder and from the disk", async (context) => {
    const own = await profile(context);
    const { banana, root } = folder();
    banana(["playground", "--out-dir", "course/try"]);
    const work = fragment({ term: ANY_TEXT, program: "console.log(await origin)" });
    for (const base of [`http://127.0.0.1:${await staticServer(root)}`, pathToFileURL(root)]) {
      const { run } = withConsole(await visit(own, `${base}/course/try/index.html${work}`));
      expect(await run()).toEqual(["null", "Finished."]);
    }
  });

  test("the keyboard runs what was just typed, and stops it without losing the focus", async (context) => {
    const { page, enter, printed, text, status } = await scripting(context);
    const program = 'console.log("typed"); for (;;);';
    await enter("program", program);
    await page.keyboard.press("ControlOrMeta+Enter");
    await printed("typed");
    await page.locator("#console-run").focus();
    for (const key of ["Tab", "Enter"]) await page.keyboard.press(key);
    expect([await status(), await text("program")]).toEqual(["Stopped.", program]);
    await page.keyboard.press("Tab");
    expect(await page.getByRole("log").and(page.locator(":focus")).innerText()).toBe("typed");
  });

  test("a program with an error cannot be run", async (context) => {
    const { page, type } = withConsole(await playground(context, { term: '"javascript.l"', program: "f();" }));
    await type("program", "f(;");
    await page.keyboard.press("ControlOrMeta+Enter");
    expect([await page.locator("#console-run").isDisabled(), page.frames().length]).toEqual([true, 1]);
  });
});

describe("errors", () => {
  const ONE = "Finished, with 1 uncaught error.";

  test("a stack names the user's lines, and a template's code counts as the macro's use", async (context) => {
    const term = `extend "javascript.l" { Stm.boom : "boom" ";" => 'if (1) {\n\n\n missing();\n }' ; }`;
    const program = "function f() {\n  boom;\n}\n/* \u2028 */ f();";
    const { page, run, press } = withConsole(await playground(context, { term, program }));
    const stack = "at program:2:3 in f\nat program:4:9";
    expect(await run()).toEqual([`uncaught ReferenceError: missing is not defined\n${stack}`, ONE]);
    await press("program:2:3");
    await page.keyboard.type("x");
    expect(await page.locator("#program .cm-line").nth(1).innerText()).toBe("  xboom;");
    expect(await page.getByRole("button", { name: "program:4:9" }).isDisabled()).toBe(true);
  });

  test("rejections, thrown values and errors in timers are reported, and the rest goes on", async (context) => {
    const { run } = await scripting(context);
    const program = [
      'Promise.reject(new RangeError("r"));',
      'setTimeout(() => { throw "s"; }, 200);',
      'setTimeout(() => console.error(new Error("e")), 300);',
    ];
    expect(await run(program.join("\n"))).toEqual([
      "uncaught (in a promise) RangeError: r\nat program:1:16",
      'uncaught "s"\nat program:2:20',
      "error Error: e\nat program:3:32",
      "Finished, with 2 uncaught errors.",
    ]);
  });

  test("a syntax error is that of the kind that was meant, and one at run time runs nothing twice", async (context) => {
    const { run } = await scripting(context);
    const twice = "uncaught SyntaxError: Identifier 'a' has already been declared\nat program:2:12";
    for (const first of ["with ({}) {}", "export {};"])
      expect(await run(`${first}\nlet a; let a;`)).toEqual([twice, ONE]);
    expect(await run('console.log(1);\nJSON.parse("");')).toEqual([
      "1",
      "uncaught SyntaxError: Unexpected end of JSON input\nat program:2:6",
      ONE,
    ]);
  });

  test("an output runs whole, and has origins, past the part that is shown", async (context) => {
    const { run } = await scripting(context, `${`// ${"x".repeat(97)}\n`.repeat(2100)}  missing;`);
    expect(await run()).toEqual(["uncaught ReferenceError: missing is not defined\nat program:2101:3", ONE]);
  });
});

describe("stopping", () => {
  test("Stop, an edit and another run each end the worker of an endless loop", async (context) => {
    const { page, click, printed, status, type, view, press, checked } = await scripting(context);
    await checked();
    const endless = 'console.log("looping"); for (;;);';
    await type("program", endless);
    for (const [end, words] of [
      [() => click("Stop"), "Stopped."],
      [() => type("program", `${endless};`), "Stopped by an edit."],
      [() => view("Trees").then(() => press("Stop").then(() => view("Output"))), "Stopped."],
      [() => click("Run"), "Running…"],
    ]) {
      const started = page.waitForEvent("worker", (worker) => worker.url().startsWith("blob:null"));
      await click("Run");
      await printed("looping");
      await Promise.all([(await started).waitForEvent("close"), end()]);
      expect(await status()).toBe(words);
    }
    expect(page.frames()).toHaveLength(2);
  });

  test("a program that prints without end is stopped at the limit", async (context) => {
    const { page, run } = await scripting(context);
    const limit = "Stopped at the limit of 2,000 entries or 200,000 characters.";
    expect((await run("for (let i = 1; ; i++) console.log(i);")).slice(-2)).toEqual(["2000", limit]);
    expect(await run('console.log("x".repeat(1e7));')).toEqual(["x".repeat(200_000), limit]);
    expect(page.frames()).toHaveLength(1);
  });
});

describe("confinement", () => {
  test("the program reaches neither another server nor the one that serves the page", async (context) => {
    const requests = [];
    const { banana, root } = folder({ "probe.js": "" });
    banana(["playground", "--out-dir", "."]);
    const other = await listening(({ url }, response) => {
      requests.push(url);
      response.writeHead(200, { "Content-Type": "text/javascript", "Access-Control-Allow-Origin": "*" }).end();
    });
    const site = await staticServer(root, requests);
    const program = `
      const settled = (target, good) => new Promise((resolve, reject) => {
        target.addEventListener(good, resolve);
        target.onerror = (event) => { event.preventDefault(); reject(); };
      });
      const nested = (code) => settled(new Worker(URL.createObjectURL(new Blob([code + "; postMessage(0)"]))), "message");
      const ways = {
        fetch: (url) => fetch(url, { mode: "no-cors" }),
        XMLHttpRequest: (url) => { const request = new XMLHttpRequest(); request.open("GET", url, false); request.send(); },
        WebSocket: (url) => settled(new WebSocket(url.replace("http", "ws")), "open"),
        EventSource: (url) => settled(new EventSource(url), "open"),
        FontFace: (url) => new FontFace("f", "url(" + url + ")").load(),
        importScripts: (url) => importScripts(url),
        import: (url) => import(url),
        Worker: (url) => settled(new Worker(url), "message"),
        nested: (url) => nested("importScripts('" + url + "')"),
      };
      await nested("");
      for (const [name, way] of Object.entries(ways))
        for (const port of [${other}, ${site}])
          try { await way("http://127.0.0.1:" + port + "/probe.js"); console.log(name); } catch {}
      console.log("all were tried");`;
    const address = `http://127.0.0.1:${site}/index.html${fragment({ term: ANY_TEXT, program })}`;
    const { page, run } = withConsole(await visit(await profile(context), address));
    expect(await run()).toEqual(["all were tried", "Finished."]);
    expect(requests).toContain("/playground-sandbox.html");
    expect(requests.filter((url) => url.includes("probe"))).toEqual([]);
    // The browser itself can reach that server, and the visit is seen.
    await page.goto(`http://127.0.0.1:${other}/probe.js`);
    expect(requests).toContain("/probe.js");
  });

  test("the program has neither the page's origin, nor its storage, nor a DOM", async (context) => {
    const { page, run } = await scripting(context);
    const program = `console.log(origin, typeof document, typeof parent, typeof localStorage, typeof postMessage);
      try { indexedDB.open("d"); } catch ({ name }) { console.log(name); }`;
    expect(await run(program)).toEqual(["null undefined undefined undefined undefined", "SecurityError", "Finished."]);
    expect(await page.evaluate(() => indexedDB.databases())).toEqual([]);
  });

  /** Has the page load a frame that sends `messages` in place of the sandbox's own. */
  async function withMockFrame(context, messages) {
    const app = withConsole(await playground(context, { term: ANY_TEXT, program: "0" }, {}));
    const body = `<script>onmessage = ({ ports }) => { for (const each of ${messages}) ports[0].postMessage(each); }</script>`;
    await app.page.route("**/playground-sandbox.html", (route) => route.fulfill({ contentType: "text/html", body }));
    return app;
  }

  test("the page drops malformed messages, and counts the output itself", async (context) => {
    const entry = { level: "log", text: "good", stack: [{ line: 99, column: 1, name: "nowhere" }] };
    const bad = [null, "finished", { ...entry, level: "primary" }, { ...entry, text: {} }, { ...entry, stack: [{}] }];
    const messages = `[...${JSON.stringify(bad)}, ...Array(3000).fill(${JSON.stringify(entry)})]`;
    const { run } = await withMockFrame(context, messages);
    expect(await run()).toEqual([...Array(2000).fill("good"), expect.stringContaining("limit")]);
  });

  test("the page says so if the sandbox does not answer", async (context) => {
    const { page, click, status } = await withMockFrame(context, "[]");
    await page.clock.install();
    await click("Run");
    while ((await status()) === "Running…") await page.clock.fastForward(15_000);
    expect(await status()).toContain("The sandbox did not start.");
  });

  test("the sandbox's file runs nothing where it has the site's origin", async (context) => {
    const page = await (await profile(context)).newPage();
    const response = await page.goto(`${await served()}playground-sandbox.html`);
    expect(response.headers()["content-security-policy"]).toBe("frame-ancestors 'self'");
    expect(await page.evaluate(() => self.onmessage === null)).toBe(true);
  });
});
