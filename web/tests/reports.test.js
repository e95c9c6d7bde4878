// The HTML reports of `compare` and `check`.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { PIPPIN, assertAccessible, visit } from "./browser.js";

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
