// The student's programs. Each has a key of its own, so opening one never writes over another.
// When two tabs hold one program and their texts part, each text is kept as a program of its own.

import { find } from "./dom.js";
import { attempt, forget, hasRefused, keep, keysFrom, recall } from "./storage.js";
import { readWork, work } from "./work.js";

/** @import { Work } from "./work.js" */
/** @typedef {{ key: string, work: Work, changed: number }} Stored */

const PROGRAM = "program.";
/** In the storage that belongs to one tab: the key of its program, for a reload. */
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
  return stored ? { key, work: readWork(stored), changed: Number(Object(stored).changed) || 0 } : null;
}

/** @param {Stored} program */
export function write({ key, work, changed }) {
  const isKept = keep(key, { ...work, changed });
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
  attempt(() => (program ? sessionStorage.setItem(OPEN, program.key) : sessionStorage.removeItem(OPEN)));
}

export function isStored() {
  return open !== null;
}

/** Stores the work as it now stands. */
export function store() {
  keepApart();
  const program = { key: open?.key ?? newKey(), work, changed: Date.now() };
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

/** The program that this tab had before a reload, or else the newest. */
export function last() {
  takeOverVersion1();
  const key = attempt(() => sessionStorage.getItem(OPEN));
  return (key ? read(key) : null) ?? list()[0] ?? null;
}

/** The first release kept two programs, under these keys. They stay there, in case it is used again. */
function takeOverVersion1() {
  for (const [age, key] of ["work", "previous"].entries()) {
    const [stored, taken] = [recall(key), `taken.${key}`];
    const old = readWork(stored);
    if (!stored || old.text === recall(taken)) continue;
    if (write({ key: newKey(), work: old, changed: Date.now() - age * 1000 })) keep(taken, old.text);
  }
}

window.addEventListener("storage", keepApart);
window.addEventListener("beforeunload", (event) => {
  if (hasRefused(PROGRAM)) event.preventDefault();
});
find("p", "unstored").hidden = keep("writable", true);
