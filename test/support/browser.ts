import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { expect, onTestFinished } from "vitest";
import { BANANA, need } from "./programs.ts";

/** No test measures time, so this only has to catch a hang. */
const PATIENCE = 120_000;

/**
 * Chromium would start renderers for each window's address bar, which cost as much as the page. This list replaces
 * Playwright's, so it repeats what matters of that.
 */
const UNUSED_FEATURES = [
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxFullPopup",
  "SpareRendererForSitePerProcess",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsUpgrades",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
];

let browser;
let shared;

/** For the `afterAll` of each file that uses a browser. The next file in this worker shares this module, and starts anew. */
export async function closeBrowser() {
  const [open, running] = [browser, shared];
  browser = undefined;
  shared = undefined;
  running?.server.kill();
  await open?.close();
}

async function startServer(command) {
  const server = spawn(process.execPath, [command, "playground", "--port", "0"]);
  const [first] = await Promise.race([once(server.stdout, "data"), once(server, "exit")]);
  return { server, address: String(first).trim() };
}

/** The address that `banana playground` prints. The server ends with the test. */
export async function served(command = BANANA) {
  const { server, address } = await startServer(command);
  onTestFinished(() => void server.kill());
  return address;
}

async function newProfile(context, options) {
  need(context, "chromium");
  browser ??= await chromium.launch({
    executablePath: process.env.PATH.split(path.delimiter)
      .map((folder) => path.join(folder, "chromium"))
      .find((file) => fs.existsSync(file)),
    args: [
      "--disable-gpu",
      "--disable-quic",
      `--disable-features=${UNUSED_FEATURES}`,
      // No page lives long enough to repay the time that these take.
      "--js-flags=--no-turbofan --single-threaded-gc",
    ],
  });
  const own = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const thrown = [];
  own.setDefaultTimeout(PATIENCE);
  own.on("weberror", (event) => thrown.push(event.error().stack));
  return { own, thrown };
}

/** A browser profile of its own, in which a page's uncaught exception fails the test. */
export async function profile(context, options = {}) {
  const { own, thrown } = await newProfile(context, options);
  onTestFinished(async () => {
    await own.close();
    expect(thrown).toEqual([]);
  });
  return own;
}

/**
 * A profile, a tab in it and a server's address, which the tests use in turn, since a new tab costs more than most
 * tests. Each test finds the storage empty, and fails on a page's uncaught exception.
 */
export async function sharedTab(context) {
  if (!shared) {
    const { own, thrown } = await newProfile(context);
    shared = { own, thrown, page: await own.newPage(), ...(await startServer(BANANA)) };
  }
  const { own, thrown, page, address } = shared;
  onTestFinished(async () => {
    for (const other of own.pages()) if (other !== page) await other.close();
    // This address has the playground's storage, but no script that could write to it again.
    await page.goto(`${address}playground.css`);
    await page.evaluate(() => {
      for (const storage of [localStorage, sessionStorage]) storage.clear();
    });
    await page.mouse.move(0, 0);
    expect(thrown.splice(0)).toEqual([]);
  });
  return { own, page, address };
}

/** The playground in `tab` or a new one, with what a user does there. Each action waits for the page's answer. */
export async function visit(own, address, tab) {
  const page = tab ?? (await own.newPage());
  const content = (editor) => page.locator(`#${editor} .cm-content`);
  // The check for ambiguities goes on after the output, and only `checked` waits for it.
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

export const packed = (json) => `#work=${deflateSync(json).toString("base64url")}`;
export const fragment = (work) =>
  packed(JSON.stringify({ title: "mine", start: "", layout: "keep", view: "output", program: "", ...work }));

/** The playground with this work, or its first screen. With `options`, it is in a profile of its own. */
export async function playground(context, work, options) {
  const { own, address, page } = options
    ? { own: await profile(context, options), address: await served() }
    : await sharedTab(context);
  return { own, address, ...(await visit(own, address + (work ? fragment(work) : ""), page)) };
}
