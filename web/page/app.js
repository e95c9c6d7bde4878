// Joins the parts of the page: a change to the work is stored and compiled, and its run begins again.

import * as card from "./card.js";
import * as code from "./code.js";
import * as compare from "./compare.js";
import { find, notify } from "./dom.js";
import * as editor from "./editor/editor.js";
import { connect, latest, showTrouble } from "./engine.js";
import * as files from "./files.js";
import * as layout from "./layout.js";
import * as library from "./library.js";
import * as machine from "./machine/run.js";
import * as programs from "./programs.js";
import * as rules from "./rules.js";
import * as settings from "./settings.js";
import { attempt } from "./storage.js";
import * as task from "./task.js";
import { program, readLink, readWork, work } from "./work.js";

/** @import { MakeEditor } from "./editor/editor.js" */
/** @import { Connection } from "./engine.js" */
/** @import { Stored } from "./programs.js" */
/** @import { Work } from "./work.js" */

/**
 * The ways in which the parts of the page change the work.
 * @typedef {object} Actions
 * @property {(work: Partial<Work>) => void} openNew It is stored once it is changed.
 * @property {(work: Partial<Work>) => void} openOwn It is stored at once.
 * @property {(program: Stored) => void} openStored
 * @property {(fields: Partial<Work>) => Promise<void>} change
 */

const TYPING_PAUSE = 200;

const [name, set, input, give] = [find("input", "name"), find("input", "set"), find("input", "input"), find("input", "give")];
const [mode, precedence, target] = [find("select", "mode"), find("select", "precedence"), find("select", "target")];
const compilations = latest("compile");

let timer = 0;
/** The machine that was asked for. The work's own may be another, while this one cannot take the program. */
let chosenTarget = "";

/** @type {Actions} */
const actions = {
  openNew: (fields) => show(readWork(fields), null),
  openOwn(fields) {
    const own = readWork(fields);
    const same = programs.list().find((stored) => JSON.stringify(stored.work) === JSON.stringify(own));
    show(own, same ?? null);
    programs.store();
  },
  openStored: (stored) => show(stored.work, stored),
  change(fields) {
    Object.assign(work, fields);
    if (programs.isStored()) programs.store();
    fillFields();
    return update();
  },
};

/**
 * @param {Work} other
 * @param {Stored | null} stored
 */
function show(other, stored) {
  Object.assign(work, structuredClone(other));
  programs.select(stored);
  fillFields();
  editor.load();
  code.show(null);
  machine.clear();
  task.show();
  layout.arrange(work.task !== null);
  update();
}

function fillFields() {
  [name.value, set.value, input.value, mode.value, give.checked] = [work.name, work.set, work.input, work.mode, work.give];
  precedence.value = work.precedence;
  chosenTarget = work.target;
}

async function update() {
  clearTimeout(timer);
  const answer = await compilations.ask(program());
  if (!answer) return;
  card.show();
  const columns = "errors" in answer ? [] : answer.columns;
  const able = columns.filter((column) => column.code);
  const column = able.find((own) => own.target === chosenTarget) ?? able[0];
  files.offerFormats("errors" in answer ? null : answer);
  if ("errors" in answer || !column) {
    code.dim();
    const refused = columns.find((own) => own.target === chosenTarget) ?? columns.at(-1);
    machine.disable("errors" in answer ? answer.errors : (refused?.diagnostics ?? []));
  } else {
    work.target = column.target;
    target.replaceChildren(...columns.map((own) => Object.assign(new Option(own.target), { disabled: !own.code })));
    target.value = work.target;
    layout.offer(["rules", "compare"], answer.isSource);
    code.show(answer);
    await machine.restart();
  }
  showPanel();
}

/** These two cost time, so they are made only while they are in sight. */
function showPanel() {
  if (layout.isShown("rules")) rules.show();
  if (layout.isShown("compare")) compare.show();
}

/** @param {boolean} isText Whether it was in the editor. */
function takeTyping(isText) {
  Object.assign(work, { set: set.value, input: input.value, mode: mode.value, give: give.checked });
  programs.store(isText);
  compilations.withdraw();
  clearTimeout(timer);
  timer = window.setTimeout(update, TYPING_PAUSE);
  machine.waitFor(update);
}

function followLink() {
  const linked = readLink(location.hash);
  if (linked === "absent") return false;
  // A reload must bring back what has been typed since, and not the link's program.
  attempt(() => history.replaceState(null, "", location.pathname + location.search));
  if (linked === "damaged") notify("That link is damaged: a part of it may have been cut off.");
  else actions.openOwn(linked);
  return linked !== "damaged";
}

/** @param {KeyboardEvent} event */
function takeKey(event) {
  /** @type {Record<string, () => void>} */
  const keys = { F7: machine.back, F8: machine.step, F9: editor.toggleBreakpoint };
  const action = event.key === "Enter" && (event.ctrlKey || event.metaKey) ? machine.toggleRun : keys[event.key];
  if (!action || document.querySelector("dialog[open]")) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}

/**
 * @param {MakeEditor | null} fullEditor
 * @param {Connection} connection
 */
export async function start(fullEditor, connection) {
  connect(connection);
  layout.start(showPanel);
  editor.start({
    typed() {
      task.withdrawVerdict();
      takeTyping(true);
    },
    moved: (line) => code.link(line, true),
  });
  settings.start(fullEditor);
  files.start(actions);
  library.start(actions);
  task.start(actions, library.openNext);

  set.oninput = input.oninput = () => takeTyping(false);
  give.onchange = () => actions.change({ give: give.checked });
  mode.onchange = () => actions.change({ mode: readWork({ mode: mode.value }).mode });
  precedence.onchange = () => actions.change({ precedence: readWork({ precedence: precedence.value }).precedence });
  target.onchange = () => actions.change({ target: target.value, shown: work.shown.length > 1 ? work.shown : [] });
  name.oninput = () => {
    work.name = name.value;
    programs.store();
  };
  find("button", "new").onclick = () => {
    actions.openNew({});
    editor.moveCursor(1, 1);
  };
  find("button", "retry").onclick = () => {
    showTrouble("", "");
    machine.waitFor(update);
    task.show();
    update();
  };
  window.onhashchange = followLink;
  window.addEventListener("keydown", takeKey, { capture: true });

  const last = programs.last();
  const isLinked = followLink();
  if (!isLinked && last) show(last.work, last.stored);
  if (!isLinked && !last) await library.welcome();
}
