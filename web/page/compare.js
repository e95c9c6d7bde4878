// The program's size and steps on every machine.

import { find, make, prose, table } from "./dom.js";
import { latest, reason } from "./engine.js";
import { program } from "./work.js";

const panel = find("div", "compare");
const comparisons = latest("compare");

export async function show() {
  const answer = await comparisons.ask(program());
  if (!answer) return;
  if ("errors" in answer) return panel.replaceChildren(make("p", "sentence", ...prose(reason(answer))));
  const runs = answer.runs.map((run) => ({ ...run, name: run.optimised ? `${run.target}, optimised` : run.target }));
  const sizes = runs.map(({ name, instructions, steps, memory }) => [name, String(instructions), steps.toLocaleString("en"), memory]);
  const results = runs.map(({ name, results, time }) => [name, make("span", "", ...prose(results), make("div", "faint", time ? `${time} on the real machine` : ""))]);
  panel.replaceChildren(
    Object.assign(table(["Machine", "Instructions", "Steps", "Memory"], sizes), { className: "numbers" }),
    table(["Machine", "Results"], results),
    ...answer.conclusions.map((conclusion) => make("p", "", ...prose(conclusion))),
  );
}
