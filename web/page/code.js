// The generated code of each target, linked line to line with the source.

import { find, make, prose, reveal } from "./dom.js";
import * as editor from "./editor/editor.js";
import { reason } from "./engine.js";
import * as programs from "./programs.js";
import { work } from "./work.js";

/** @import { BitField, Column, Compiled, Instruction } from "../generated/answers.js" */

const [panel, columns, legend] = [find("div", "code"), find("div", "columns"), find("div", "fields")];

/** The rows of the machine that is running, by their addresses. */
const running = /** @type {Map<string, { row: HTMLElement, instruction: Instruction }>} */ (new Map());
let pointed = "";

/** @param {Compiled | null} compiled */
export function show(compiled) {
  const all = compiled?.columns ?? [];
  const isShown = (/** @type {string} */ target) => target === work.target || work.shown.includes(target);
  const box = (/** @type {Column} */ { target }) => {
    const box = Object.assign(make("input", ""), { type: "checkbox", checked: isShown(target), disabled: target === work.target });
    box.onchange = () => {
      work.shown = all.map((own) => own.target).filter((own) => (own === target ? box.checked : isShown(own)));
      if (programs.isStored()) programs.store();
      draw();
    };
    return make("label", "", box, ` ${target}`);
  };
  const draw = () => {
    const chosen = all.filter(({ target }) => isShown(target));
    running.clear();
    columns.replaceChildren(...chosen.flatMap((own) => column(own, compiled?.isSource ?? false)));
    // A machine that is passed over says why, even if its code was not asked for.
    const refused = all.filter(({ code, target }, index) => !code && (isShown(target) || (index === 0 && work.shown.length > 0)));
    find("div", "refusals").replaceChildren(...refused.map((own) => make("p", "sentence", ...prose(reason({ errors: own.diagnostics })))));
    point(pointed);
  };
  panel.classList.remove("stale");
  find("div", "targets").replaceChildren(...(all.length > 1 ? all.map(box) : []));
  find("label", "mode-label").hidden = !compiled?.isSource;
  find("label", "precedence-label").hidden = compiled?.extension !== "js";
  const code = compiled?.isSource ? all.find(({ target }) => target === work.target)?.code : null;
  editor.tint(code?.flatMap(({ line }) => line ?? []) ?? []);
  draw();
}

/** While the program has an error, its last good code stays in sight. */
export function dim() {
  panel.classList.add("stale");
  editor.tint([]);
}

/**
 * @param {Column} column
 * @param {boolean} isTinted
 */
function column({ target, code, instructions }, isTinted) {
  if (!code) return [];
  const texts = aligned(code);
  const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
  const rows = code.map((instruction, index) => {
    const { address, line, fields } = instruction;
    const bits = fields.map(({ digits }, field) => make("span", `field-${field}`, digits));
    const text = ` ${texts[index]?.padEnd(bits.length ? width : 0)} `;
    const row = make("li", isTinted && line ? editor.tintOf(line) : "", make("span", "faint", address), text, make("span", "bits", ...bits));
    row.dataset.line = String(line ?? "");
    row.onmouseenter = () => {
      link(line, false);
      explain(instruction);
    };
    row.onclick = () => line && editor.moveCursor(line, 1);
    if (target === work.target) running.set(address, { row, instruction });
    return row;
  });
  const list = Object.assign(make("ol", "listing", ...rows), { tabIndex: 0, ariaLabel: `Code for ${target}` });
  list.onmouseleave = () => {
    link(null, false);
    explain(running.get(pointed)?.instruction);
  };
  return make("div", "column", make("h3", "", `${target} · ${instructions} instruction${instructions === 1 ? "" : "s"}`), list);
}

/**
 * Lines of code, with their labels in a margin.
 * @param {{ label: string | null, text: string }[]} lines
 */
export function aligned(lines) {
  const margin = lines.reduce((most, { label }) => Math.max(most, label ? label.length + 2 : 0), 0);
  return lines.map(({ label, text }) => (label ? `${label}:` : "").padEnd(margin) + text);
}

/** @param {{ text: string, fields: BitField[] }} instruction */
export function explained({ text, fields }) {
  const field = (/** @type {BitField} */ { digits, meaning }, /** @type {number} */ index) =>
    make("span", "", make("code", `field-${index}`, digits), make("small", "", ...prose(meaning)));
  return fields.length ? [make("span", "", make("code", "", text), make("small", "", "is stored as")), ...fields.map(field)] : [];
}

/** @param {Instruction | undefined} instruction */
function explain(instruction) {
  legend.replaceChildren(...(instruction ? explained(instruction) : []));
}

/**
 * Lights a source line, and its code on every target.
 * @param {number | null} line
 * @param {boolean} scroll
 */
export function link(line, scroll) {
  editor.light({ linked: scroll ? null : line });
  for (const list of columns.querySelectorAll("ol")) {
    for (const row of list.querySelectorAll(".linked")) row.classList.remove("linked");
    for (const row of list.querySelectorAll(`[data-line="${line}"]`)) row.classList.add("linked");
    if (scroll) reveal(list, list.querySelector(".linked"));
  }
}

/** @param {string} address The next instruction's, on the machine that is running. */
export function point(address) {
  running.get(pointed)?.row.classList.remove("next");
  pointed = address;
  const next = running.get(address);
  next?.row.classList.add("next");
  explain(next?.instruction);
  if (next?.row.parentElement) reveal(next.row.parentElement, next.row);
}
