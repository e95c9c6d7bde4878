// Joins the parts of the page: a change to the work is compiled, and its run begins again.

import { ask, latest, reason } from "./api.js";
import * as code from "./code.js";
import { find, notify } from "./dom.js";
import * as editor from "./editor.js";
import * as files from "./files.js";
import * as homework from "./homework.js";
import * as machine from "./machine.js";
import { adopt, keep, link, linked, recall, work } from "./work.js";

const TYPING_PAUSE = 250;

const [set, input, give] = [find("input", "set"), find("input", "input"), find("input", "give")];
const [mode, target, menu] = [find("select", "mode"), find("select", "target"), find("select", "examples")];
const compilations = latest("compile");

let timer = 0;
/** The machine that was asked for. The work's own may be another, while this one cannot take the program. */
let chosenTarget = "";
/** Whether the text is the student's own, and so must not be lost to an example. */
let isOwn = true;

async function update() {
  keep("work", work);
  const answer = await compilations.ask(work);
  if (!answer) return;
  const compiled = "errors" in answer ? null : answer;
  const columns = compiled?.columns ?? [];
  const able = columns.filter((column) => column.code);
  const column = able.find((own) => own.target === chosenTarget) ?? able[0] ?? columns.at(-1);
  if (column?.code) {
    work.target = column.target;
    if (!work.shown.includes(work.target)) work.shown.push(work.target);
  }
  target.replaceChildren(...columns.map((own) => Object.assign(new Option(own.target), { disabled: !own.code })));
  target.value = work.target;
  find("span", "kind").textContent = compiled?.kind ?? "";
  code.show(compiled);
  files.offerFormats(compiled);
  if (column?.code) await machine.restart();
  else machine.disable("errors" in answer ? answer.errors : (column?.diagnostics ?? []));
}

/** Puts the work into the page's fields. */
function refresh() {
  [editor.text.value, set.value, input.value, mode.value, give.checked] = [work.text, work.set, work.input, work.mode, work.give];
  chosenTarget = work.target;
  editor.draw();
  update();
}

/**
 * @param {unknown} other
 * @param {boolean} own
 */
function replaceWork(other, own) {
  if (isOwn && work.text.trim()) keep("previous", work);
  isOwn = own;
  adopt(other);
  refresh();
}

function takeFields() {
  Object.assign(work, { set: set.value, input: input.value, mode: mode.value, give: give.checked });
  keep("work", work);
  clearTimeout(timer);
  timer = window.setTimeout(update, TYPING_PAUSE);
}

function followLink() {
  const other = linked();
  if (other === undefined) return;
  // A reload must bring back what has been typed since, and not the link's program.
  history.replaceState(null, "", location.pathname);
  if (other) replaceWork(other, true);
  else notify("That link is damaged: a part of it may have been cut off.");
}

/** @param {unknown} theme */
function setTheme(theme) {
  if (theme === "light" || theme === "dark") document.documentElement.dataset.theme = theme;
  keep("theme", theme);
}

editor.text.oninput = () => {
  isOwn = true;
  editor.takeText();
  takeFields();
};
editor.text.onkeyup = editor.text.onclick = () => code.link(editor.cursorLine(), true);
editor.text.onblur = () => code.link(null, false);
set.oninput = input.oninput = give.onchange = mode.onchange = takeFields;
target.onchange = () => {
  chosenTarget = target.value;
  update();
};
files.onOpen((opened) => replaceWork({ ...opened, target: "" }, true));
find("button", "link").onclick = async () => {
  try {
    await navigator.clipboard.writeText(link());
    notify("The link is copied.");
  } catch {
    prompt("Copy this link:", link());
  }
};
find("button", "theme").onclick = () => {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  setTheme((document.documentElement.dataset.theme ?? system) === "dark" ? "light" : "dark");
};
window.onhashchange = followLink;
window.onkeydown = (event) => {
  /** @type {Record<string, () => void>} */
  const actions = { F7: () => machine.move(-1), F8: () => machine.move(1), F9: () => editor.toggleBreakpoint(editor.cursorLine()) };
  const action = event.key === "Enter" && (event.ctrlKey || event.metaKey) ? machine.toggleRun : actions[event.key];
  if (!action) return;
  event.preventDefault();
  action();
};

setTheme(recall("theme"));
const examples = await ask("examples");
if ("errors" in examples) notify(reason(examples));
else {
  const { programs, assignments } = examples;
  const stored = recall("work");
  menu.replaceChildren(new Option("Examples", ""), ...programs.map(({ name }) => new Option(name)), new Option("My previous work"));
  menu.onchange = () => {
    const example = programs.find(({ name }) => name === menu.value);
    const previous = menu.value && recall("previous");
    if (example) replaceWork({ ...example, shown: work.shown }, false);
    else if (previous) replaceWork(previous, true);
  };
  homework.offer(assignments, refresh);
  adopt(stored ?? programs.find(({ name }) => name === "gcd.js"));
  isOwn = !programs.some(({ text }) => text === work.text);
  refresh();
  followLink();
}
