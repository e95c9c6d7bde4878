// Functions, precedence, and programs that change themselves.

import assert from "node:assert/strict";
import { assertAccessible, testBoth } from "./browser.js";

testBoth("an instruction is seen to change, even one that is far away", async (page) => {
  await page.begin(`; @variable a 200 3\nLOD #-54\nSTO 21\n${"NOP\n".repeat(8)}LOD a\nHLT`);
  await page.sees("#position", "of 12");
  await page.click("#step");
  await page.click("#step");
  await page.sees("#sentence", "changes from LOD a to LOD 202");
  await page.sees("#picture .row.written", "LOD 202");
});

testBoth("the precedence is chosen, and kept", async (page) => {
  await page.begin("y = 2 + 3 * 4");
  await page.selectOption("#speed", "0");
  await page.sees("#columns", "MUL");
  await page.click("#run");
  await page.sees("#cell-130", "20");
  await page.selectOption("#precedence", "javascript");
  await page.sees("#position", "step 0");
  await page.reload();
  await page.sees("#position", "step 0");
  assert.equal(await page.inputValue("#precedence"), "javascript");
  await page.selectOption("#speed", "0");
  await page.click("#run");
  await page.sees("#cell-130", "14");
});

testBoth("calls are stepped into, out of and over", async (page) => {
  await page.begin("function twice(n) {\n  return n + n\n}\nx = 4\ny = twice(x)\nz = twice(y)\nw = z");
  await page.sees("#frames", "No function");
  await page.click("#over");
  await page.sees("#sentence", "in x");
  await page.click("#into");
  await page.sees("#frames", "twice(4), called from line 5");
  await page.sees("#frames strong", "n = 4");
  await assertAccessible(page);
  await page.click("#out");
  await page.sees("#frames", "No function");
  await page.click("#over");
  await page.sees("#sentence", "(8) in y");
  await page.click("#over");
  await page.sees("#sentence", "(16) in z");
});
