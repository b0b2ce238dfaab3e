// Drives the stepper, the editing of an output, and the colours in Chromium.
import { afterAll, describe, expect, test } from "vitest";
import { closeBrowser, playground } from "../support/browser.ts";

afterAll(closeBrowser);

const NUMERALS = '"lambda-num.x"';
const TWO_LAYERS = `extend ${NUMERALS} { exp.one : "one" => 'succ zero' ; }`;

describe("the stepper", () => {
  test("buttons go forward and back, with the new text and the next use lit up and their rules named", async (context) => {
    const { all, text, press } = await playground(context, {
      term: NUMERALS,
      program: "(succ zero pred x)",
      view: "steps",
    });
    expect(await all("#step-count, #step .lit")).toEqual(["succ zero", "Step 0 of 3: the program"]);
    await press("Next");
    expect(await text("step")).toBe("(\\s.zero pred x)");
    expect(await all("#step :is(.written, .lit, .waiting)")).toEqual(["\\s.", "zero", "pred x"]);
    expect(await all("#step-actions p")).toEqual(["Done exp.succ \\s.$1", "Next exp.zero \\z.z"]);
    await press("Last");
    expect([await text("step"), ...(await all("#step-count"))]).toEqual([
      await text("output"),
      "Step 3 of 3: the output",
    ]);
    await press("Back");
    await press("exp.pred");
    expect(await all('#files [aria-selected="true"]')).toEqual(["lambda-num.x"]);
  });

  test("keys go by uses and by layers, and an edit keeps the position", async (context) => {
    const { page, all, text, type, press, settled, content } = await playground(context, {
      term: TWO_LAYERS,
      program: "(one one)",
      view: "steps",
    });
    expect(await all("#step-layers li")).toEqual(["{ macros } 2 uses", "lambda-num.x 4 uses"]);
    await content("step").focus();
    for (const [key, expected] of [
      ["PageDown", "(succ zero succ zero)"],
      ["ArrowRight", "(\\s.zero succ zero)"],
      ["PageUp", "(succ zero succ zero)"],
      ["End", "(\\s.\\z.z \\s.\\z.z)"],
      ["Home", "(one one)"],
      ["ArrowLeft", "(one one)"],
      ["ArrowRight", "(succ zero one)"],
    ]) {
      await page.keyboard.press(key).then(settled);
      expect(await text("step"), key).toBe(expected);
    }
    await type("program", "(one x)");
    expect(await text("step")).toBe("(succ zero x)");
    await press("First");
    await press("lambda-num.x 2 uses");
    expect(await all('#step-layers [aria-current="step"]')).toEqual(["lambda-num.x 2 uses"]);
    await type("program", "(one");
    expect(await all("#obstacle")).toEqual(["Not up to date: see the error below the program."]);
  });

  test("among hundreds of uses, no key is lost, and the step comes into sight", async (context) => {
    const program = `${"(zero\n".repeat(600)}x${")".repeat(600)}`;
    const { page, all, settled } = await playground(context, { term: NUMERALS, program, view: "steps" });
    await page.getByRole("slider", { name: "Step" }).fill("400");
    for (let i = 0; i < 25; i++) await page.keyboard.press("ArrowRight");
    await settled();
    expect(await all("#step-count")).toEqual(["Step 425 of 600"]);
    await page.locator("#step .written").waitFor();
    const [frame, lit] = await Promise.all(["#step", "#step .written"].map((each) => page.locator(each).boundingBox()));
    expect(lit.y).toBeGreaterThan(frame.y);
    expect(lit.y + lit.height).toBeLessThan(frame.y + frame.height);
  });
});

describe("editing the output", () => {
  test("the program follows, and the typed text stays until the cursor leaves", async (context) => {
    const { page, all, text, press, settled, content } = await playground(context, { term: NUMERALS });
    await press("Both ways");
    await content("output").focus();
    await page.keyboard.press("End");
    await page.keyboard.type("   4").then(settled);
    expect(await text("program")).toBe("(1 + (2 * 3))");
    expect(await all("#output-problems .place, #program-behind")).toEqual([
      "Not up to date: see the error below the output.",
      "output:1:18",
    ]);
    await page.keyboard.type(" mul").then(settled);
    expect([await text("program"), await text("output")]).toEqual(["((1 + (2 * 3)) * 4)", "1 2 3 mul add   4 mul"]);
    expect(await all("#output-problems li, #program-behind:visible")).toEqual([]);
    await content("program").focus();
    await expect.poll(() => text("output"), { timeout: 60_000 }).toBe("1 2 3 mul add 4 mul");
    await page.reload();
    await settled();
    expect(await text("program")).toBe("((1 + (2 * 3)) * 4)");
  });

  test("an undo on either side brings back the program as it was", async (context) => {
    const program = "succ   x";
    const { page, text, type, settled, content } = await playground(context, { term: NUMERALS, program });
    for (const editor of ["output", "program"]) {
      await type("output", "(y y)");
      expect(await text("program")).toBe("(y y)");
      await content(editor).focus();
      await page.keyboard.press("ControlOrMeta+z").then(settled);
      expect([await text("program"), await text("output")]).toEqual([program, "\\s.x"]);
    }
  });

  test("an error is underlined, and goes with the next edit of the program", async (context) => {
    const { all, text, type } = await playground(context, { term: NUMERALS, program: "zero" });
    await type("output", "(a b c)");
    expect([await text("program"), ...(await all("#output .cm-lintRange-error"))]).toEqual(["zero", "c"]);
    await type("program", "succ a");
    expect([await text("output"), ...(await all("#output-problems li, .cm-lintRange-error"))]).toEqual(["\\s.a"]);
  });

  test("it is read-only without an inverse, and while the program has an error", async (context) => {
    const term = `extend "lambda.l" { exp.self : "@" e:exp => '($e $e)' ; }`;
    const { all, text, type } = await playground(context, { term, program: "@a" });
    await type("output", "b");
    expect([await text("program"), await text("output")]).toEqual(["@a", "(a a)"]);
    expect((await all("#way-back"))[0]).toBe(
      "Read-only, since the rule for exp.self cannot be inverted: it uses $1 twice. term:1:21",
    );
    await type("term", term.replace("$e $e", "$e f"));
    await type("program", "(@a");
    await type("output", "b");
    expect([await text("program"), await text("output")]).toEqual(["(@a", "(a f)"]);
  });
});

describe("colours", () => {
  const WORK = { term: '"repeat2java.x"', start: "Stm", program: 'repeat f("s", 1); /* c */ until (true);' };

  test("come from the grammar, and stay while the program or the term is half typed", async (context) => {
    const { page, all, type, settled } = await playground(context, WORK);
    expect(await all("#program .colour-macro")).toEqual(["repeat", "until"]);
    expect(await all("#output :is(.colour-keyword, .colour-string)")).toEqual(["do", '"s"', "while", "true"]);
    await type("program", 'repeat { return "s" +');
    expect(await all("#program :is(.colour-macro, .colour-keyword, .colour-string)")).toEqual([
      "repeat",
      "return",
      '"s"',
    ]);
    await type("term", `${WORK.term} +`);
    await page.locator("#program .cm-content").focus();
    await page.keyboard.press("Home");
    await page.keyboard.type("a ").then(settled);
    expect(await all("#program .colour-macro")).toEqual(["repeat"]);
  });

  test("reach the end of a long program, of which only the part in sight gets marks", async (context) => {
    const program = `{\n${"f(1);\n".repeat(5000)}repeat f(); until (a); }`;
    const { page, all, settled, content } = await playground(context, { ...WORK, program: "" });
    await content("program").focus();
    // It is pasted, since Chromium takes minutes to insert so many lines as if they were typed.
    await content("program").evaluate((element, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, program);
    await page.keyboard.type(" // c").then(settled);
    expect(await all("#program :is(.colour-macro, .colour-comment)")).toEqual(["repeat", "until", "// c"]);
    expect((await all("#program .colour-number")).length).toBeLessThan(500);
  });

  test("have the contrast that WCAG asks for text, on every ground and in both schemes", async (context) => {
    const program =
      'repeat repeat f(); until (a); until (switch (b) { default -> { repeat f("s", 1); /* c */ until (true); } });';
    const { page, press } = await playground(context, { ...WORK, program, view: "steps" });
    await press("Next");
    const ratios = (spans) =>
      spans.map((span) => {
        const luminance = (colour) => {
          const parts = colour.match(/[\d.]+/g).map((each) => each / 255);
          const [r, g, b] = parts.map((each) => (each <= 0.04045 ? each / 12.92 : ((each + 0.055) / 1.055) ** 2.4));
          return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
        };
        const ground = span.closest(".lit, .written, .waiting") ?? span.getRootNode().host.closest(".pane");
        const both = [getComputedStyle(span).color, getComputedStyle(ground).backgroundColor].map(luminance);
        return [`${span.className} on ${ground.className}`, Math.max(...both) / Math.min(...both)];
      });
    for (const scheme of ["Dark", "Light"]) {
      await press(scheme);
      const found = new Map(await page.locator(':is(#program, #step) [class^="colour-"]').evaluateAll(ratios));
      expect(found.size).toBeGreaterThanOrEqual(15);
      expect([...found].filter(([, ratio]) => ratio < 4.5)).toEqual([]);
    }
  });
});
