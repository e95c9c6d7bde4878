// The playground and the reports, in a real Chromium. CHROMIUM and PIPPIN may name the programs.

import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";

process.chdir(join(import.meta.dirname, "..", ".."));
const PIPPIN = process.env.PIPPIN ?? join(process.env.CARGO_TARGET_DIR ?? "target", "debug", "pippin");
const GCD = "while (X != 0) {\n  Z = W % X;\n  W = X;\n  X = Z;\n}";
let server, browser, url;

before(async () => {
  server = spawn(PIPPIN, ["serve", "--port", "0", "--json"]);
  url = JSON.parse(await once(server.stdout, "data")).url;
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath });
});

after(async () => {
  server.kill();
  await browser?.close();
});

/** Runs a visit on a new page, which must log no error. */
async function visit(address, act) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, permissions: ["clipboard-read", "clipboard-write"] });
  const page = await context.newPage();
  const errors = [];
  page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  page.on("pageerror", (error) => errors.push(error.message));
  const sees = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor({ timeout: 15_000 });
  await page.goto(address);
  await act(page, sees);
  assert.deepEqual(errors, []);
  await context.close();
}

async function assertAccessible(page) {
  await page.evaluate(axe.source);
  for (const colorScheme of ["dark", "light"]) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate("axe.run()");
    const serious = violations.filter(({ impact }) => ["serious", "critical"].includes(impact));
    assert.deepEqual(serious.map(({ id, nodes }) => `${colorScheme} ${id}: ${nodes[0].html}`), []);
  }
}

test("a student types GCD, mends it, and steps both ways by keyboard", () =>
  visit(url, async (page, sees) => {
    await sees("#position", "of 79");
    await page.fill("#text", "");
    await page.keyboard.type(GCD.replace("!=", "="));
    await sees(".message.error", "Line 1: = assigns");
    await sees("#backdrop mark", "=");
    await assertAccessible(page);
    await page.fill("#text", GCD);
    await sees("#position", "step 0 of 79");
    for (const key of ["F8", "F8", "F8", "F8", "F7"]) await page.keyboard.press(key);
    await sees("#sentence", "Loaded X (18) into the accumulator.");
    await sees("#cells .read", "129X18");
    await page.keyboard.press("ArrowUp");
    await sees("#columns .linked", "LOD Z");
    await page.keyboard.press("F9");
    await page.selectOption("#speed", "0");
    await page.keyboard.press("Control+Enter");
    await sees("#status", "breakpoint on line 4");
    await page.check("#raw");
    await sees("#cells .written", "128W00010010");
    await assertAccessible(page);
    await page.press("#slider", "End");
    await sees("#status", "Halted after 79 steps.");
    await page.selectOption("#mode", "optimised");
    await sees("#position", "of 39");
    await page.selectOption("#mode", "literal");
    await page.check("#derive");
    await page.click("#rule-next");
    await sees("#rule-text", "rule S3a (while statement)");
    await assertAccessible(page);
  }));

test("a wrong answer's counterexample is one click from the debugger", () =>
  visit(url, async (page, sees) => {
    await sees("#position", "of 79");
    await page.setInputFiles("#open-file", "examples/homework/gcd/answers/wrong-order.pip");
    await sees("#kind", "PIPPIN assembly");
    await page.click("#check");
    await page.selectOption("#assignments", "Euclid's method");
    await page.click("#grade");
    await sees("#verdict", "with W = 1, X = 1: expected W = 1, got W = 0");
    await assertAccessible(page);
    await page.click("#debug");
    await sees("#cells tr", /^129X1$/);
    await page.press("#slider", "End");
    await sees("#cells tr", "128W0");

    await page.click("#check");
    await page.setInputFiles("#assignment-files", ["assignment.toml", "even.js"].map((name) => `examples/homework/evenness/${name}`));
    await page.selectOption("#assignments", "assignment.toml + even.js");
    await page.click("#grade");
    await sees("#verdict", "expected ACC");
  }));

test("an answer that comes late does not cover a newer one", () =>
  visit(url, async (page, sees) => {
    /** Asks a question, and holds its answer back until `meanwhile` is done. */
    async function overtake(route, question, meanwhile) {
      const held = new Promise((resolve) => page.route(`**/api/${route}`, resolve, { times: 1 }));
      await question();
      const request = await held;
      await meanwhile();
      const answered = page.waitForEvent("requestfinished", (finished) => finished === request.request());
      await request.continue();
      await answered;
      await page.evaluate("fetch('api/examples').then((response) => response.text())");
    }
    await sees("#position", "of 79");
    await page.click("#check");
    await overtake("check", () => page.click("#grade"), () => page.selectOption("#assignments", { index: 1 }));
    assert.equal(await page.textContent("#verdict"), "");
    await page.keyboard.press("Escape");

    await overtake("view", () => page.click("#step"), async () => {
      await page.fill("#text", "X = ");
      await sees(".message.error", "Line 1");
    });
    assert.deepEqual([await page.locator(".message.error").count(), await page.textContent("#position")], [1, ""]);
  }));

test("work survives a reload, travels in a link, is saved, and stays text", async () => {
  const text = "X = 7 // <img src=x onerror=alert(1)> é";
  let link;
  await visit(url, async (page, sees) => {
    await sees("#position", "of 79");
    await page.fill("#set", "");
    await page.fill("#text", text);
    await page.reload();
    await sees("#position", "of 3");
    await page.click("#link");
    await sees("#notice", "The link is copied.");
    link = await page.evaluate("navigator.clipboard.readText()");
    await page.click("#save");
    await page.selectOption("#format", "applet");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    assert.equal(readFileSync(await download.path()).length, 326);
    await page.selectOption("#examples", "matrix.f");
    await sees("#kind", "FORTRAN");
    await page.selectOption("#examples", "My previous work");
    await sees("#position", "of 3");
  });
  await visit(link, async (page, sees) => {
    await sees("#position", "of 3");
    assert.deepEqual([await page.inputValue("#text"), await page.locator("img").count()], [text, 0]);
  });
});

test("a link of version 1 opens", () =>
  visit(`${url}#v1=eyJ0ZXh0IjoieSA9IHggKiAyIiwic2V0IjoieD0yMSIsInRhcmdldCI6ImlibTY1MCJ9`, async (page, sees) => {
    await sees("#position", "of 1");
    await page.click("#step");
    await sees("#sentence", "stored 42 in y");
  }));

test("the reports are accessible, and a line of source lights its code", async () => {
  const [compared, checked] = ["compare.html", "check.html"].map((name) => join(mkdtempSync(join(tmpdir(), "pippin-")), name));
  spawnSync(PIPPIN, ["compare", "examples/gcd.js", "--set", "W=48", "--set", "X=18", "--html", compared]);
  spawnSync(PIPPIN, ["check", "examples/homework/gcd/assignment.toml", "examples/homework/gcd/answers", "--html", checked]);
  await visit(`file://${checked}`, assertAccessible);
  await visit(`file://${compared}`, async (page) => {
    const background = () => page.getByText("JMP loop").evaluate((element) => getComputedStyle(element).backgroundColor);
    const unlit = await background();
    await page.keyboard.press("Tab");
    assert.notEqual(await background(), unlit);
    await assertAccessible(page);
  });
});
