// The plain editor: a text area whose own letters are invisible, over a coloured copy of its text.

import { make } from "../dom.js";
import { ATTRIBUTES, INDENT, closesBlock, columnsOf, indentAfter } from "./text.js";

/** @import { Message, Token } from "../../generated/answers.js" */

/** @type {import("./editor.js").MakeEditor} */
export function plainEditor(parent, text, host) {
  const area = Object.assign(make("textarea", ""), { id: "text", value: text, wrap: "off" });
  for (const [name, value] of Object.entries(ATTRIBUTES)) area.setAttribute(name, value);
  area.setSelectionRange(0, 0);
  const [backdrop, gutter] = [make("div", "backdrop"), make("div", "gutter")];
  backdrop.ariaHidden = gutter.ariaHidden = "true";
  parent.replaceChildren(make("div", "plain", gutter, make("div", "sheet", backdrop, area)));

  let tokens = /** @type {Token[]} */ ([]);
  let messages = /** @type {Message[]} */ ([]);
  let marks = /** @type {Map<number, string[]>} */ (new Map());
  const cursorLine = () => area.value.slice(0, area.selectionStart).split("\n").length;

  function draw() {
    const [tokensOn, messagesOn] = [Map.groupBy(tokens, ({ line }) => line), Map.groupBy(messages, ({ line }) => line)];
    const [lines, numbers] = [new DocumentFragment(), new DocumentFragment()];
    for (const [index, line] of area.value.split("\n").entries()) {
      lines.append(make("div", marks.get(index + 1)?.join(" ") ?? "", ...coloured(line, tokensOn.get(index + 1) ?? [], messagesOn.get(index + 1) ?? [])));
      numbers.append(make("div", marks.get(index + 1)?.join(" ") ?? "", String(index + 1)));
    }
    backdrop.replaceChildren(lines);
    gutter.replaceChildren(numbers);
  }

  area.oninput = () => {
    host.typed(area.value);
    draw();
  };
  area.onkeyup = area.onclick = () => host.moved(cursorLine());
  area.onscroll = () => {
    backdrop.style.translate = `${-area.scrollLeft}px ${-area.scrollTop}px`;
    gutter.style.translate = `0 ${-area.scrollTop}px`;
  };
  gutter.onclick = ({ target }) => target instanceof Element && target !== gutter && host.toggleBreakpoint(Number(target.textContent));
  indentAsTyped(area);
  draw();

  return {
    cursorLine,
    colour(found) {
      tokens = found;
      draw();
    },
    underline(found) {
      messages = found;
      area.ariaInvalid = String(found.some(({ severity }) => severity === "error"));
      draw();
    },
    markLines(classes) {
      for (const line of [...marks.keys(), ...classes.keys()]) {
        for (const rows of [backdrop, gutter]) rows.children[line - 1]?.setAttribute("class", classes.get(line)?.join(" ") ?? "");
      }
      marks = classes;
    },
    reveal(line) {
      const row = backdrop.children[line - 1];
      if (!(row instanceof HTMLElement)) return;
      area.scrollTop = Math.min(row.offsetTop, Math.max(area.scrollTop, row.offsetTop + 2 * row.offsetHeight - area.clientHeight));
    },
    moveCursor(line, column) {
      const lines = area.value.split("\n");
      const at = lines.slice(0, line - 1).reduce((sum, above) => sum + above.length + 1, columnsOf(lines[line - 1] ?? "")(column));
      area.setSelectionRange(at, at);
      area.focus();
    },
    destroy: () => parent.replaceChildren(),
  };
}

/**
 * @param {string} line
 * @param {Token[]} tokens
 * @param {Message[]} messages
 */
function coloured(line, tokens, messages) {
  const [at, classes] = [columnsOf(line), Array.from({ length: line.length }, () => "")];
  const stretches = [...tokens.map((token) => ({ ...token, name: `token-${token.kind}` })), ...messages.map((own) => ({ ...own, name: `underline ${own.severity}` }))];
  for (const { column, length, name } of stretches) {
    for (let index = at(column ?? 1); index < at((column ?? 1) + (length ?? 0)); index++) classes[index] += ` ${name}`;
  }
  const starts = [...classes.keys()].filter((index) => classes[index] !== classes[index - 1]);
  return starts.map((start, index) => make("span", classes[start] ?? "", line.slice(start, starts[index + 1])));
}

/** @param {HTMLTextAreaElement} area */
function indentAsTyped(area) {
  let lastKey = "";
  area.onkeydown = (event) => {
    const [isLeaving, start] = [event.shiftKey || lastKey === "Escape", area.selectionStart];
    lastKey = event.key;
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    const before = area.value.slice(0, start).split("\n").at(-1) ?? "";
    const isCursor = start === area.selectionEnd;
    if (event.key === "}" && isCursor && closesBlock(before)) area.setSelectionRange(start - INDENT.length, start);
    const inserted = event.key === "Enter" ? `\n${indentAfter(before)}` : event.key === "Tab" && isCursor && !isLeaving ? INDENT : "";
    // This is the one way to insert text that Undo knows about.
    if (inserted && document.execCommand("insertText", false, inserted)) event.preventDefault();
  };
}
