// What the editor shows around the text. The plain editor and the full one both draw from this.

import { button, find, make, notify, prose } from "../dom.js";
import { latest } from "../engine.js";
import * as programs from "../programs.js";
import { program, work } from "../work.js";

/** @import { CardEntry, Message, Token } from "../../generated/answers.js" */

/**
 * Lines and columns count from 1, and columns count characters.
 * @typedef {object} Editor
 * @property {(tokens: Token[]) => void} colour
 * @property {(messages: Message[]) => void} underline
 * @property {(classes: Map<number, string[]>) => void} markLines
 * @property {(line: number) => void} reveal
 * @property {(line: number, column: number) => void} moveCursor
 * @property {() => number} cursorLine
 * @property {() => void} destroy
 *
 * @typedef {object} Host What an editor may ask of the page.
 * @property {(text: string) => void} typed
 * @property {(line: number) => void} moved
 * @property {(line: number) => void} toggleBreakpoint
 * @property {() => CardEntry[]} words
 * @property {(text: string) => (Node | string)[]} prose
 *
 * @typedef {(parent: HTMLElement, text: string, host: Host) => Editor} MakeEditor
 */

/** How many colours the lines take in turn. */
const TINTS = 6;

const colours = latest("colours");

/** @type {MakeEditor} */
let makeEditor;
/** @type {Editor | undefined} */
let editor;
/** @type {{ typed: () => void, moved: (line: number) => void }} */
let listener;

let words = /** @type {CardEntry[]} */ ([]);
let messages = /** @type {Message[]} */ ([]);
let tinted = /** @type {number[]} */ ([]);
/** The line that runs next, the one whose code is pointed at, and the one that has faulted. */
const lit = /** @type {Record<"next" | "linked" | "fault", number | null>} */ ({ next: null, linked: null, fault: null });

/** @param {typeof listener} appListener */
export function start(appListener) {
  listener = appListener;
  find("button", "breakpoint").onclick = () => toggleBreakpoint();
}

/** @param {MakeEditor} kind */
export function use(kind) {
  makeEditor = kind;
  if (editor) build();
}

/** Shows another program. */
export function load() {
  showMessages([]);
  build();
}

/** Each program gets a new editor, so that Undo cannot bring another program's text into it. */
function build() {
  editor?.destroy();
  editor = makeEditor(find("div", "editor"), work.text, { typed, moved: listener.moved, toggleBreakpoint, words: () => words, prose });
  editor.underline(messages);
  markLines();
  colour();
}

/** @param {string} text */
function typed(text) {
  // Breakpoints below the edit move with their lines.
  const added = text.split("\n").length - work.text.split("\n").length;
  const edited = (editor?.cursorLine() ?? 0) - Math.max(added, 0);
  work.breakpoints = work.breakpoints.map((line) => (line > edited ? Math.max(edited, line + added) : line));
  work.text = text;
  listener.typed();
  markLines();
  colour();
}

async function colour() {
  const answer = await colours.ask(program());
  if (answer) editor?.colour("errors" in answer ? [] : answer.tokens);
}

function markLines() {
  /** @type {Map<number, string[]>} */
  const classes = new Map();
  const add = (/** @type {number} */ line, /** @type {string} */ name) => classes.set(line, [...(classes.get(line) ?? []), name]);
  for (const line of tinted) add(line, tintOf(line));
  for (const line of work.breakpoints) add(line, "breakpoint");
  for (const [kind, line] of Object.entries(lit)) if (line) add(line, kind);
  editor?.markLines(classes);
}

/** @param {number} line */
export function tintOf(line) {
  return `tint-${line % TINTS}`;
}

/** @param {number[]} lines Those that have code, which is tinted as they are. */
export function tint(lines) {
  tinted = [...new Set(lines)];
  markLines();
}

/** @param {Partial<typeof lit>} lines */
export function light(lines) {
  Object.assign(lit, lines);
  markLines();
}

/** @param {number} line */
export function reveal(line) {
  editor?.reveal(line);
}

/** @param {CardEntry[]} entries */
export function offerWords(entries) {
  words = entries;
}

/** @param {Message[]} found */
export function showMessages(found) {
  if (JSON.stringify(found) === JSON.stringify(messages)) return;
  messages = found;
  editor?.underline(found);
  const item = (/** @type {Message} */ { severity, message, label, advice, line, column }) => {
    const details = [label, advice].flatMap((detail) => (detail ? [make("span", "faint", ...prose(detail))] : []));
    return button(`message ${severity}`, () => moveCursor(line ?? 1, column ?? 1), ...prose(line ? `Line ${line}: ${message}` : message), ...details);
  };
  find("div", "messages").replaceChildren(...found.map(item));
}

/**
 * @param {number} line
 * @param {number} column
 */
export function moveCursor(line, column) {
  editor?.moveCursor(line, column);
}

export function toggleBreakpoint(line = editor?.cursorLine() ?? 1) {
  const others = work.breakpoints.filter((other) => other !== line);
  const isNew = others.length === work.breakpoints.length;
  work.breakpoints = isNew ? [...others, line] : others;
  notify(isNew ? `Run will stop at line ${line}.` : `The breakpoint on line ${line} is removed.`);
  if (programs.isStored()) programs.store();
  markLines();
}
