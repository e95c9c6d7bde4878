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

let fetched = /** @type {Catalogue | null} */ (null);
/** @type {Actions} */
let actions;

/** Only the student's own programs can be listed without it. */
async function catalogue() {
  const answer = fetched ?? (await ask("examples", null));
  fetched = answer && !("errors" in answer) ? answer : null;
  return fetched;
}

/** @param {Actions} appActions */
export function start(appActions) {
  actions = appActions;
  find("button", "show-exercises").onclick = showExercises;
  find("button", "show-examples").onclick = showExamples;
  find("button", "show-programs").onclick = showPrograms;
}

/** A first visit begins at the list of exercises, with the first one open behind it. */
export async function welcome() {
  const [first] = (await catalogue())?.course ?? [];
  if (!first || programs.isStored()) return;
  await showExercises();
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

async function showExercises() {
  const builtIn = await catalogue();
  if (!builtIn) return;
  const { course, book, assignments, levels } = builtIn;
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
    make("h3", "", "Pseudo-code ", make("span", "faint", "the exercises of chapter 1 of MacLennan's ", make("cite", "", "Principles of Programming Languages"))),
    make("div", "choices", ...book.map((listed) => exercise(listed, "·"))),
    make("h3", "", "Homework"),
    make("div", "choices", ...assignments.map((listed) => exercise(listed, "·"))),
  );
  lessons[course.findIndex(({ key }) => !task.isSolved(key))]?.focus();
}

async function showExamples() {
  const examples = (await catalogue())?.programs.map((example) =>
    choice(() => actions.openNew({ ...example, shown: [] }), make("code", "", example.name), make("span", "faint", ...prose(example.summary))),
  );
  if (examples) show("Examples", make("div", "choices tall", ...examples));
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
  notify(await task.resume({ key, files }));
}

/** @param {number} level */
async function practise(level) {
  const [seed = 0] = crypto.getRandomValues(new Uint32Array(1));
  const answer = await ask("practice", { level, seed });
  if (answer && !("errors" in answer)) notify(await task.begin({ key: `practice/${level}/${seed}`, files: answer.files, level }));
}

/** Goes on from a task that is solved. */
export async function openNext() {
  const { course = [], book = [] } = (await catalogue()) ?? {};
  const next = [course, book].flatMap((list) => list.filter((_, at) => at > 0 && list[at - 1]?.key === work.task?.key))[0];
  if (work.task?.level !== undefined) practise(work.task.level);
  else if (next) openExercise(next);
  else showExercises();
}
