// The printer, for a program with text.

import assert from "node:assert/strict";
import { assertAccessible, testBoth } from "./browser.js";

const DECK = String.raw`VAR X 1
+7
STOP
PRNT X ; @text "<b>X</b> is {}\n"
PRNT X ; @text "Bye\n"
STOP
STOP
`;

testBoth("the printer shows a program's words as text", async (page) => {
  await page.begin(DECK);
  await page.sees("#position", "of 3");
  await page.press("#slider", "End");
  await page.sees("#output", "Bye");
  assert.equal(await page.textContent("#output"), "Printed:\n<b>X</b> is 7\nBye");
  await assertAccessible(page);
  await page.press("#slider", "Home");
  await page.locator("#output:empty").waitFor({ state: "attached" });
});
