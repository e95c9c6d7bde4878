// The dialog that lists the exercises, the examples and the student's own programs.

import { button, find, make, notify, prose } from "./dom.js";
import { ask } from "./engine.js";
import * as programs from "./programs.js";
import * as task from "./task.js";
import { work } from "./work.js";

/** @import { Catalogue, ListedAssignment } from "../generated/answers.js" */
/** @import { Actions } from "./app.js" */
/** @import { Stored } from "./programs.js" */

const dialog = find("dialog", "library");

/** @type {Catalogue} */
let catalogue;
/** @type {Actions} */
let actions;

/**
 * @param {Catalogue} builtIn
 * @param {Actions} appActions
 */
export function start(builtIn, appActions) {
  [catalogue, actions] = [builtIn, appActions];
  find("button", "show-exercises").onclick = showExercises;
  find("button", "show-examples").onclick = showExamples;
  find("button", "show-programs").onclick = showPrograms;
}

/** A first visit begins at the list of exercises, with the first one open behind it. */
export async function welcome() {
  const [first] = catalogue?.course ?? [];
  if (!first) return;
  showExercises();
  await openExercise(first);
}

/**
 * @param {string} title
 * @param {Node[]} content
 */
function show(title, ...content) {
  find("h2", "library-title").textContent = title;
  find("div", "library-body").replaceChildren(...content);
  if (!dialog.open) dialog.showModal();
}

/**
 * @param {() => void} open
 * @param {(Node | string)[]} content
 */
function choice(open, ...content) {
  const choose = () => {
    dialog.close();
    open();
  };
  return button("choice", choose, ...content);
}

function showExercises() {
  const { course, assignments, levels } = catalogue;
  const exercise = (/** @type {ListedAssignment} */ listed, /** @type {string} */ number) => {
    const isSolved = task.isSolved(listed.key);
    const mark = make("span", isSolved ? "badge solved" : "badge", isSolved ? "✓" : number);
    if (isSolved) Object.assign(mark, { role: "img", ariaLabel: "Solved:" });
    return choice(() => openExercise(listed), mark, listed.title);
  };
  const lessons = course.map((listed, index) => exercise(listed, String(index + 1)));
  const solved = course.filter(({ key }) => task.isSolved(key)).length;
  show(
    "Exercises",
    make("p", "", "Write small programs for a small computer, and watch them run. The exercises begin with one instruction, and need no manual."),
    make("h3", "", "The course ", make("span", "faint", `${solved} of ${course.length} solved`)),
    make("div", "choices", ...lessons),
    make("h3", "", "Endless practice ", make("span", "faint", "a fresh program to translate, with hints")),
    make("div", "choices", ...levels.map((name, level) => choice(() => practise(level), make("span", "badge", String(level + 1)), name))),
    make("h3", "", "Homework"),
    make("div", "choices", ...assignments.map((listed) => exercise(listed, "·"))),
  );
  lessons[course.findIndex(({ key }) => !task.isSolved(key))]?.focus();
}

function showExamples() {
  const examples = catalogue.programs.map((example) =>
    choice(() => actions.openNew({ ...example, shown: [] }), make("code", "", example.name), make("span", "faint", ...prose(example.summary))),
  );
  show("Examples", make("div", "choices tall", ...examples));
}

function showPrograms() {
  const stored = programs.list();
  const about = stored.length ? "These are kept in this browser. Use Save for a copy that you can hand in." : "Whatever you type is kept here, as you type it.";
  show("My programs", make("p", "", about), ...stored.map(programRow));
}

/** @param {Stored} stored */
function programRow(stored) {
  const { name, text } = stored.work;
  const when = new Date(stored.changed).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const opening = text.trim().slice(0, 200).replace(/\s*\n\s*/g, " ⏎ ");
  // Another tab may have changed it since this list was drawn.
  const fresh = () => programs.list().find(({ key }) => key === stored.key) ?? stored;
  const open = choice(() => actions.openStored(fresh()), make("span", "", name, " ", make("span", "faint", when)), make("code", "faint", opening));
  const remove = button("quiet", () => {
    stored = fresh();
    open.disabled = !open.disabled;
    (open.disabled ? programs.remove : programs.write)(stored);
    remove.textContent = open.disabled ? "Undo" : "Delete";
  }, "Delete");
  return make("div", "row tall", open, remove);
}

/** @param {ListedAssignment} listed */
async function openExercise({ key, files }) {
  const begun = programs.list().find((stored) => stored.work.task?.key === key);
  if (begun) actions.openStored({ ...begun, work: { ...begun.work, task: { key, files } } });
  else notify(await task.begin({ key, files }));
}

/** @param {number} level */
async function practise(level) {
  const [seed = 0] = crypto.getRandomValues(new Uint32Array(1));
  const answer = await ask("practice", { level, seed });
  if (answer && !("errors" in answer)) notify(await task.begin({ key: `practice/${level}/${seed}`, files: answer.files, level }));
}

/** Goes on from a task that is solved. */
export function openNext() {
  const at = catalogue.course.findIndex(({ key }) => key === work.task?.key);
  const next = at < 0 ? undefined : catalogue.course[at + 1];
  if (work.task?.level !== undefined) practise(work.task.level);
  else if (next) openExercise(next);
  else showExercises();
}
