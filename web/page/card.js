// The card of instructions for the program's language. The editor's help and completion come from it too.

import { find, make, prose, table } from "./dom.js";
import * as editor from "./editor/editor.js";
import { latest } from "./engine.js";
import { program } from "./work.js";

const cards = latest("card");

export async function show() {
  const answer = await cards.ask(program());
  if (!answer || "errors" in answer) return;
  find("span", "kind").textContent = answer.kind;
  editor.offerWords(answer.entries);
  const rows = answer.entries.map(({ form, meaning, code }) => [
    make("span", "", make("code", "", form), make("div", "faint", make("code", "", code ?? ""))),
    make("span", "", ...prose(meaning)),
  ]);
  find("div", "card").replaceChildren(make("h2", "sentence", answer.kind), table(["Example", "What it does"], rows));
}
