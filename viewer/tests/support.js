// Makes pages with the `alloy` binary, and opens them in headless Chromium.
// ALLOY and CHROMIUM name the programs, if they are not in their usual places.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** @import {Locator, Page} from "playwright-core" */

const alloy = process.env.ALLOY ?? fileURLToPath(new URL("../../target/debug/alloy", import.meta.url));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM || "/usr/bin/chromium" });
after(() => browser.close());

/**
 * Declares a test of the page for a model. It also fails if the page reports an error or asks for anything.
 * @param {string} name
 * @param {{model: string, theme?: string, flags?: string[], colorScheme?: "light" | "dark", status?: number}} setting
 * @param {(page: Page) => Promise<void>} check
 */
export function pageTest(name, { model, theme, flags = [], colorScheme = "light", status = 0 }, check) {
  test(name, async (context) => {
    const folder = mkdtempSync(join(tmpdir(), "alloy-viewer-"));
    const page = await browser.newPage({ colorScheme, offline: true, viewport: { width: 1200, height: 800 } });
    context.after(() => page.close().then(() => rmSync(folder, { recursive: true })));
    writeFileSync(join(folder, "m.als"), model);
    if (theme) writeFileSync(join(folder, "m.thm"), theme);
    const run = spawnSync(alloy, ["run", "m.als", "--output", "m.html", ...flags], { cwd: folder, encoding: "utf8" });
    assert.equal(run.status, status, run.stderr);
    const url = pathToFileURL(join(folder, "m.html")).href;
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url() !== url && faults.push(`asked for ${request.url()}`));
    await page.goto(url);
    await check(page);
    assert.deepEqual(faults, []);
  });
}

/**
 * @param {Page} page
 * @param {string} selector
 * @returns {Promise<string[]>} The text of each match that can be seen, sorted.
 */
export async function texts(page, selector) {
  return (await page.locator(selector).filter({ visible: true }).allTextContents()).sort();
}

/**
 * @param {Page} page
 * @param {string} title
 * @returns {Locator} The outline of the node with that title.
 */
export function shape(page, title) {
  return page.locator(".node", { has: page.locator(`> text:text-is("${title}")`) }).locator(".shape");
}

/**
 * @param {Locator} locator
 * @returns {Promise<{x: number, y: number, width: number}>} Its middle and its width on the screen, in whole pixels.
 */
export function measure(locator) {
  return locator.evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return { x: Math.round(x + width / 2), y: Math.round(y + height / 2), width: Math.round(width) };
  });
}

/**
 * @param {Page} page
 * @param {{x: number, y: number}} start
 * @param {number} dx
 * @param {number} dy
 */
export async function drag(page, start, dx, dy) {
  await page.mouse.move(start.x, start.y);
  await page.mouse.down();
  await page.mouse.move(start.x + dx, start.y + dy, { steps: 2 });
  await page.mouse.up();
}
