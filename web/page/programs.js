// The student's programs. Each has a key of its own, so opening one never writes over another.
// When two tabs hold one program and their texts part, each text is kept as a program of its own.

import { find } from "./dom.js";
import { attempt, forget, hasRefused, keep, keysFrom, recall } from "./storage.js";
import { readWork, work } from "./work.js";

/** @import { Work } from "./work.js" */
/**
 * @typedef {object} Stored
 * @property {string} key
 * @property {Work} work
 * @property {number} changed When anything in it last changed.
 * @property {number} typed When its text was last typed in. A program that was only opened has 0.
 */

const PROGRAM = "program.";
/** In the storage that belongs to one tab, for a reload: the key of its program, or else the unstored work. */
const OPEN = "pippin.open";

/** This tab's program as it last stored it. An example that nobody has changed is not stored. */
let open = /** @type {Stored | null} */ (null);

function newKey() {
  return PROGRAM + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/**
 * @param {string} key
 * @returns {Stored | null}
 */
function read(key) {
  const stored = recall(key);
  const { changed, typed } = Object(stored);
  return stored ? { key, work: readWork(stored), changed: Number(changed) || 0, typed: Number(typed) || 0 } : null;
}

/** @param {Stored} program */
export function write({ key, work, changed, typed }) {
  const isKept = keep(key, { ...work, changed, typed });
  find("p", "unstored").hidden = !hasRefused(PROGRAM);
  return isKept;
}

/** @param {Stored} program */
export function remove({ key }) {
  forget(key);
}

/** The newest comes first. */
export function list() {
  return keysFrom(PROGRAM)
    .flatMap((key) => read(key) ?? [])
    .sort((a, b) => b.changed - a.changed);
}

/** @param {Stored | null} program What the editor now holds, or `null` for something new. */
export function select(program) {
  open = structuredClone(program);
  attempt(() => sessionStorage.setItem(OPEN, JSON.stringify(program ? { key: program.key } : { work })));
}

export function isStored() {
  return open !== null;
}

/** Stores the work as it now stands. */
export function store(isTyped = false) {
  keepApart();
  const program = { key: open?.key ?? newKey(), work, changed: Date.now(), typed: isTyped ? Date.now() : (open?.typed ?? 0) };
  write(program);
  select(program);
}

/** If another tab has changed this program's text, this tab's text becomes a copy. */
function keepApart() {
  const stored = open && read(open.key);
  if (!open || !stored || stored.work.text === open.work.text) return;
  const copy = { ...open, key: newKey() };
  write(copy);
  select(copy);
}

/**
 * What this tab had before a reload, or else the newest program.
 * @returns {{ work: Work, stored: Stored | null } | null}
 */
export function last() {
  takeOverVersion1();
  const before = Object(attempt(() => JSON.parse(sessionStorage.getItem(OPEN) ?? "null")));
  if (before.work) return { work: readWork(before.work), stored: null };
  const stored = read(String(before.key)) ?? list()[0];
  return stored ? { work: stored.work, stored } : null;
}

/** The first release kept two programs, under these keys. They stay there, in case it is used again. */
function takeOverVersion1() {
  for (const [age, key] of ["work", "previous"].entries()) {
    const [stored, taken] = [recall(key), `taken.${key}`];
    const old = readWork(stored);
    if (!stored || old.text === recall(taken)) continue;
    if (write({ key: newKey(), work: old, changed: Date.now() - age * 1000, typed: 0 })) keep(taken, old.text);
  }
}

window.addEventListener("storage", keepApart);
window.addEventListener("beforeunload", (event) => {
  if (hasRefused(PROGRAM)) event.preventDefault();
});
find("p", "unstored").hidden = keep("writable", true);
