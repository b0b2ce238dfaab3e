import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";
import { BANANA, need } from "./programs.ts";

/** No test measures time, so this only has to catch a hang. */
const PATIENCE = 120_000;

let browser;
afterAll(() => browser?.close());

/** The address that `banana playground` prints. The server ends with the test. */
export async function served(command = BANANA) {
  const server = spawn(process.execPath, [command, "playground", "--port", "0"]);
  onTestFinished(() => void server.kill());
  const [first] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  return String(first).trim();
}

/** A browser profile of its own, in which a page's uncaught exception fails the test. */
export async function profile(context, options = {}) {
  need(context, "chromium");
  browser ??= await chromium.launch({
    executablePath: process.env.PATH.split(path.delimiter)
      .map((folder) => path.join(folder, "chromium"))
      .find((file) => fs.existsSync(file)),
    args: ["--disable-gpu", "--disable-quic"],
  });
  const own = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const thrown = [];
  own.setDefaultTimeout(PATIENCE);
  own.on("weberror", (event) => thrown.push(event.error().stack));
  onTestFinished(async () => {
    await own.close();
    expect(thrown).toEqual([]);
  });
  return own;
}

/** The playground in a new tab, with what a user does there. Each action waits for the page's answer. */
export async function visit(own, address) {
  const page = await own.newPage();
  const content = (editor) => page.locator(`#${editor} .cm-content`);
  // The check for ambiguities goes on behind the output, and only `checked` waits for it.
  const settled = () => page.waitForFunction(() => document.getElementById("status").textContent !== "Working…");
  const enter = async (editor, text) => {
    await content(editor).focus();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.insertText(text);
  };
  await page.goto(address);
  await page.waitForURL((url) => url.hash === "");
  await settled();
  return {
    page,
    content,
    settled,
    enter,
    checked: () => page.locator('#results[aria-busy="false"]').waitFor(),
    all: (selector) => page.locator(selector).allTextContents(),
    text: async (editor) => (await content(editor).locator(".cm-line").allTextContents()).join("\n"),
    type: (editor, text) => enter(editor, text).then(settled),
    press: (name, role = "button") => page.getByRole(role, { name, exact: true }).first().click().then(settled),
    view: (name) => page.locator("#views").getByRole("tab", { name }).click().then(settled),
    /** Moves the pointer to the first character of `word`. */
    async point(editor, word) {
      const { x, y } = await content(editor).evaluate((element, wanted) => {
        const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
        let offset = element.textContent.indexOf(wanted);
        while (walker.nextNode().length <= offset) offset -= walker.currentNode.length;
        const range = new Range();
        range.setStart(walker.currentNode, offset);
        range.setEnd(walker.currentNode, offset + 1);
        const box = range.getBoundingClientRect();
        return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
      }, word);
      await page.mouse.move(x, y);
    },
  };
}
