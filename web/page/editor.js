// The editor: a text area, with line numbers, breakpoints and marks drawn around it.

import { find, make, notify, prose } from "./dom.js";
import { keep, work } from "./work.js";

/** @import { Message } from "./api.js" */

export const text = find("textarea", "text");
const [backdrop, gutter] = [find("div", "backdrop"), find("div", "gutter")];

/** @type {Message[]} */
let messages = [];
/** @type {Record<"next" | "linked", number | null>} */
const lit = { next: null, linked: null };

export function cursorLine() {
  return text.value.slice(0, text.selectionStart).split("\n").length;
}

export function draw() {
  const [lines, numbers] = [new DocumentFragment(), new DocumentFragment()];
  for (const [index, line] of text.value.split("\n").entries()) {
    const own = messages.filter((message) => message.line === index + 1);
    const message = own.find(({ severity }) => severity === "error") ?? own[0];
    lines.append(make("div", "", ...marked([...line], message)));
    const breakpoint = work.breakpoints.includes(index + 1) ? "breakpoint" : "";
    numbers.append(make("div", `${breakpoint} ${message?.severity ?? ""}`, String(index + 1)));
  }
  backdrop.replaceChildren(lines);
  gutter.replaceChildren(numbers);
  for (const [kind, line] of Object.entries(lit)) backdrop.children[(line ?? 0) - 1]?.classList.add(kind);
}

/**
 * @param {string[]} characters
 * @param {Message} [message]
 */
function marked(characters, message) {
  if (!message?.column) return [characters.join("")];
  const [start, end] = [message.column - 1, message.column - 1 + (message.length ?? 1)];
  return [characters.slice(0, start).join(""), make("mark", message.severity, characters.slice(start, end).join(""))];
}

/**
 * @param {keyof typeof lit} kind
 * @param {number | null} line
 */
export function light(kind, line) {
  const row = backdrop.children[(line ?? 0) - 1];
  backdrop.querySelector(`.${kind}`)?.classList.remove(kind);
  row?.classList.add(kind);
  const follows = kind === "next" && lit.next !== line && document.activeElement !== text;
  lit[kind] = line;
  if (follows && row instanceof HTMLElement) {
    text.scrollTop = Math.min(row.offsetTop, Math.max(text.scrollTop, row.offsetTop + 3 * row.offsetHeight - text.clientHeight));
  }
}

/** @param {Message[]} found */
export function showMessages(found) {
  if (JSON.stringify(found) === JSON.stringify(messages)) return;
  messages = found;
  text.ariaInvalid = String(found.some(({ severity }) => severity === "error"));
  const buttons = found.map(({ severity, message, label, help, line, column }) => {
    const details = [label, help].flatMap((detail) => (detail ? [make("span", "", ...prose(detail))] : []));
    const button = make("button", `message ${severity}`, ...prose(line ? `Line ${line}: ${message}` : message), ...details);
    button.onclick = () => moveCursor(line ?? 1, column ?? 1);
    return button;
  });
  find("div", "messages").replaceChildren(...buttons);
  draw();
}

/**
 * @param {number} line
 * @param {number} column
 */
export function moveCursor(line, column) {
  const at = text.value.split("\n").slice(0, line - 1).reduce((sum, above) => sum + above.length + 1, column - 1);
  text.setSelectionRange(at, at);
  text.focus();
}

/** @param {number} line */
export function toggleBreakpoint(line) {
  const others = work.breakpoints.filter((other) => other !== line);
  const isNew = others.length === work.breakpoints.length;
  work.breakpoints = isNew ? [...others, line] : others;
  notify(`Breakpoint ${isNew ? "set on" : "removed from"} line ${line}.`);
  keep("work", work);
  draw();
}

/** Takes the text that was typed. Breakpoints below an edit move with their lines. */
export function takeText() {
  const added = text.value.split("\n").length - work.text.split("\n").length;
  const edited = cursorLine() - Math.max(added, 0);
  work.breakpoints = work.breakpoints.map((line) => (line > edited ? Math.max(edited, line + added) : line));
  work.text = text.value;
  draw();
}

text.onscroll = () => {
  backdrop.style.translate = `${-text.scrollLeft}px ${-text.scrollTop}px`;
  gutter.style.translate = `0 ${-text.scrollTop}px`;
};
gutter.addEventListener("click", ({ target }) => {
  if (target instanceof Element && target !== gutter) toggleBreakpoint(Number(target.textContent));
});
find("button", "breakpoint").onclick = () => toggleBreakpoint(cursorLine());
