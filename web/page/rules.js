// The translation, one rule of the handout at a time.

import { aligned } from "./code.js";
import { find, make, prose, reveal } from "./dom.js";
import * as editor from "./editor/editor.js";
import { latest, reason } from "./engine.js";
import { program, work } from "./work.js";

/** @import { Derivation } from "../generated/answers.js" */

const [box, slider] = [find("div", "derivation"), find("input", "rule")];
const derivations = latest("explain");

export async function show() {
  const answer = await derivations.ask({ program: program(), target: work.target, step: Number(slider.value) });
  if (!answer) return;
  if ("errors" in answer) return box.replaceChildren(make("p", "sentence", ...prose(reason(answer))));
  slider.max = String(answer.count - 1);
  box.replaceChildren(...derivation(answer, "Step"));
  reveal(box, box.querySelector(".new"));
  editor.light({ linked: answer.step.line });
}

/**
 * @param {Derivation} derivation
 * @param {string} noun What to call a step.
 */
export function derivation({ index, count, step: { phrase, title, repairs, lines } }, noun) {
  const texts = aligned(lines);
  const row = (/** @type {(typeof lines)[0]} */ line, /** @type {number} */ at) =>
    make("li", `${line.placeholder ? "placeholder" : ""} ${line.new ? "new" : ""}`, texts[at] ?? "");
  return [
    make("p", "rule", `${noun} ${index + 1} of ${count}. Code for `, make("code", "", phrase), ", by ", make("strong", "", title), "."),
    ...repairs.map((repair) => make("p", "invalid", ...prose(repair))),
    make("ol", "listing", ...lines.map(row)),
  ];
}

slider.oninput = show;
for (const [id, steps] of Object.entries({ "rule-back": -1, "rule-next": 1 })) {
  find("button", id).onclick = () => {
    slider.stepUp(steps);
    show();
  };
}
