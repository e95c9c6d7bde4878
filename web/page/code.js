// The generated code of each target, linked line to line with the source, and its derivation.

import { latest, reason } from "./api.js";
import { find, make, prose, reveal } from "./dom.js";
import * as editor from "./editor.js";
import { keep, work } from "./work.js";

/** @import { Column, Compiled } from "./api.js" */

const [columns, derive, rule] = [find("div", "columns"), find("input", "derive"), find("input", "rule")];
const derivations = latest("explain");

/** @param {Compiled | null} compiled */
export function show(compiled) {
  const all = compiled?.columns ?? [];
  const draw = () => {
    const chosen = all.filter(({ target }) => work.shown.includes(target));
    columns.replaceChildren(...chosen.flatMap(column));
    const refusals = chosen.filter(({ code }) => !code && all.some((other) => other.code));
    find("div", "refusals").replaceChildren(...refusals.map(({ diagnostics }) => make("p", "", ...prose(reason({ errors: diagnostics })))));
  };
  const boxes = all.map(({ target }) => {
    const box = Object.assign(make("input", ""), { type: "checkbox", checked: work.shown.includes(target) });
    box.onchange = () => {
      work.shown = work.shown.filter((other) => other !== target).concat(box.checked ? [target] : []);
      keep("work", work);
      draw();
    };
    return make("label", "", box, ` ${target}`);
  });
  find("div", "targets").replaceChildren(...boxes);
  find("select", "mode").disabled = !compiled?.isSource;
  draw();
  showDerivation();
}

/** @param {Column} column */
function column({ target, code, instructions }) {
  if (!code) return [];
  const margin = Math.max(0, ...code.map(({ label }) => (label ? label.length + 2 : 0)));
  const rows = code.map(({ address, label, text, line }, index) => {
    const first = index > 0 && code[index - 1]?.line !== line ? "first" : "";
    const row = make("li", first, make("span", "faint", address), ` ${(label ? `${label}:` : "").padEnd(margin)}${text}`);
    Object.assign(row.dataset, { address, line: line ?? "" });
    row.onmouseenter = () => link(line, false);
    row.onclick = () => line && editor.moveCursor(line, 1);
    return row;
  });
  const list = Object.assign(make("ol", "listing", ...rows), { tabIndex: 0, ariaLabel: `Code for ${target}` });
  list.dataset.target = target;
  list.onmouseleave = () => link(null, false);
  return make("div", "column", make("h3", "", `${target} · ${instructions} instructions`), list);
}

/**
 * Lights a source line, and its code on every target.
 * @param {number | null} line
 * @param {boolean} scroll
 */
export function link(line, scroll) {
  editor.light("linked", line);
  for (const list of columns.querySelectorAll("ol")) {
    for (const row of list.querySelectorAll("li")) row.classList.toggle("linked", row.dataset.line === String(line));
    if (scroll) reveal(list, list.querySelector(".linked"));
  }
}

/** @param {string | null} address The next instruction's, on the machine that is running. */
export function point(address) {
  columns.querySelector(".next")?.classList.remove("next");
  const list = columns.querySelector(`[data-target="${CSS.escape(work.target)}"]`);
  const row = list?.querySelector(`[data-address="${address}"]`) ?? null;
  row?.classList.add("next");
  if (list instanceof HTMLElement) reveal(list, row);
}

export async function showDerivation() {
  find("div", "derivation").hidden = !derive.checked;
  columns.hidden = find("div", "targets").hidden = derive.checked;
  const answer = derive.checked && (await derivations.ask({ program: work, target: work.target, step: Number(rule.value) }));
  if (!answer) return;
  const [heading, list] = [find("div", "rule-text"), find("ol", "rule-lines")];
  if ("errors" in answer) {
    heading.replaceChildren(...prose(reason(answer)));
    return list.replaceChildren();
  }
  const { phrase, title, repairs, lines, line } = answer.step;
  rule.max = String(answer.count - 1);
  heading.replaceChildren(
    make("p", "", `${answer.index + 1} of ${answer.count}. Code for `, make("code", "", phrase), ", by ", make("strong", "", title), "."),
    ...repairs.map((repair) => make("p", "invalid", repair)),
  );
  const margin = Math.max(0, ...lines.map(({ label }) => (label ? label.length + 2 : 0)));
  list.replaceChildren(
    ...lines.map((own) => {
      const kinds = `${own.placeholder ? "placeholder" : ""} ${own.new ? "next" : ""}`;
      return make("li", kinds, (own.label ? `${own.label}:` : "").padEnd(margin) + own.text);
    }),
  );
  reveal(list, list.querySelector(".next"));
  editor.light("linked", line);
}

derive.onchange = rule.oninput = showDerivation;
for (const [id, steps] of Object.entries({ "rule-back": -1, "rule-next": 1 })) {
  find("button", id).onclick = () => {
    rule.stepUp(steps);
    showDerivation();
  };
}
