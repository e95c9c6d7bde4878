// The task that the program is an answer to: what it asks, its hints, and the check of the answer.

import { button, find, make, prose, reveal } from "./dom.js";
import { ask, latest, reason } from "./engine.js";
import * as layout from "./layout.js";
import * as programs from "./programs.js";
import { derivation } from "./rules.js";
import { keep, recall } from "./storage.js";
import { program, work } from "./work.js";

/** @import { CheckResult, Exercise } from "../generated/answers.js" */
/** @import { Actions } from "./app.js" */
/** @import { Task } from "./work.js" */

const [body, verdict, hint] = [find("div", "task-body"), find("div", "verdict"), find("div", "hint")];
const [checkButton, hintButton, progress] = [find("button", "check"), find("button", "show-hint"), find("progress", "progress")];
const questions = find("select", "question");
const [descriptions, checks, hints] = [latest("exercise"), latest("check"), latest("explain")];

/** @type {Actions} */
let actions;
let openNext = () => {};
let exercise = /** @type {Exercise | null} */ (null);
let hintsShown = 0;

/**
 * @param {Actions} appActions
 * @param {() => void} next
 */
export function start(appActions, next) {
  [actions, openNext] = [appActions, next];
  checkButton.onclick = () => (progress.hidden ? check() : withdrawVerdict());
  questions.onchange = () => work.task && resume({ ...work.task, question: questions.selectedIndex });
  hintButton.onclick = showHint;
  // The answer so far stays among the student's programs.
  find("button", "start-again").onclick = () => work.task && begin(work.task);
}

/** @param {Pick<Task, "key" | "question">} task */
function nameOf({ key, question }) {
  return question ? `${key}#${question}` : key;
}

/** @param {string} key */
export function isSolved(key) {
  return recall(`solved.${key}`) === true;
}

/**
 * Opens the answer to the task that was last typed in, or else a new one.
 * @param {Task} task
 * @returns {Promise<string>} Why the task cannot be used, or nothing.
 */
export async function resume(task) {
  const begun = programs.list().sort((a, b) => b.typed - a.typed).find(({ work }) => work.task && nameOf(work.task) === nameOf(task));
  if (!begun) return begin(task);
  actions.openStored({ ...begun, work: { ...begun.work, task } });
  return "";
}

/** @returns {boolean} Whether the task has another question, which is now opened. */
function openNextQuestion() {
  const question = (work.task?.question ?? 0) + 1;
  const hasNext = question < (exercise?.questions.length ?? 0);
  if (hasNext && work.task) resume({ ...work.task, question });
  return hasNext;
}

/**
 * Opens a new answer to the task.
 * @param {Task} task
 * @returns {Promise<string>} Why the task cannot be used, or nothing.
 */
export async function begin(task) {
  const answer = await ask("exercise", task);
  if (!answer || "errors" in answer) return answer ? reason(answer) : "";
  const { title, starter, language, target, sample } = answer;
  actions.openNew({ name: title, text: starter, language, target, shown: [], task, ...sample });
  return "";
}

export async function show() {
  withdrawVerdict();
  hints.withdraw();
  descriptions.withdraw();
  [exercise, hintsShown] = [null, 0];
  hint.replaceChildren();
  const answer = work.task && (await descriptions.ask(work.task));
  if (!answer) return;
  exercise = "errors" in answer ? null : answer;
  find("h2", "task-title").textContent = exercise?.title ?? "This assignment cannot be used";
  // The engine makes this HTML from Markdown, and lets no script or picture through.
  find("div", "task-text").innerHTML = exercise?.task ?? "";
  questions.replaceChildren(...(exercise?.questions ?? []).map((name) => new Option(name)));
  questions.selectedIndex = work.task?.question ?? 0;
  find("p", "question-label").hidden = questions.length < 2;
  for (const link of body.querySelectorAll("a")) Object.assign(link, { target: "_blank", rel: "noreferrer" });
  if ("errors" in answer) verdict.replaceChildren(...prose(reason(answer)));
  find("dl", "task-facts").replaceChildren(...(exercise ? facts(exercise) : []));
  Object.assign(hintButton, { hidden: !exercise?.source, disabled: false, textContent: "Hint" });
  body.scrollTop = 0;
}

/** @param {Exercise} exercise */
function facts({ languageTitle, inputs, outputs, rules }) {
  const facts = { "Write in": [languageTitle], Inputs: inputs.length ? inputs : ["none"], Outputs: outputs, ...(rules.length ? { Rules: rules } : {}) };
  return Object.entries(facts).flatMap(([name, lines]) => [make("dt", "", name), make("dd", "", ...lines.map((line) => make("div", "", ...prose(line))))]);
}

async function showHint() {
  if (!exercise?.source) return;
  const source = { text: exercise.source, precedence: exercise.precedence, entry: exercise.entry ?? undefined, language: "", mode: /** @type {const} */ ("repaired"), set: "", give: false, input: "" };
  const answer = await hints.ask({ program: source, target: exercise.target, step: hintsShown });
  if (!answer) return;
  if ("errors" in answer) return hint.replaceChildren(...prose(reason(answer)));
  hintsShown = answer.index + 1;
  hint.replaceChildren(...derivation(answer, "Hint"));
  Object.assign(hintButton, { textContent: "Next hint", disabled: hintsShown === answer.count });
  reveal(body, hint);
}

/** A verdict must never stand beside a program that it is not about. */
export function withdrawVerdict() {
  checks.withdraw();
  verdict.replaceChildren();
  showProgress(null);
}

/** @param {number | null} share `null` when no check is going on. */
function showProgress(share) {
  Object.assign(progress, { hidden: share === null, value: share ?? 0 });
  checkButton.textContent = share === null ? "Check my answer" : "Stop checking";
}

async function check() {
  const { task } = work;
  if (!task) return;
  withdrawVerdict();
  showProgress(0);
  const request = { program: program(), files: task.files, question: task.question ?? 0, sliced: true };
  let answer = await checks.ask(request);
  while (answer && "progress" in answer) {
    showProgress(answer.progress);
    answer = await checks.ask(request);
  }
  // A newer check may have taken this one's place.
  if (checks.isIdle()) showProgress(null);
  if (!answer) return;
  if ("errors" in answer) verdict.replaceChildren(make("div", "result", ...prose(reason(answer))));
  else if (answer.result) verdict.replaceChildren(result(answer.result));
  if ("result" in answer && answer.result?.isSolved) keep(`solved.${nameOf(task)}`, true);
  reveal(body, verdict);
}

/** @param {CheckResult} checked */
function result({ verdict, isSolved, summary, hints, notes, failingInput }) {
  const headings = { correct: "The results are right, but there is more to do", wrong: "Not yet", invalid: "This cannot be checked yet" };
  const watch = async () => {
    await actions.change({ ...failingInput, target: exercise?.target });
    layout.showMachine();
    find("button", "step").focus();
  };
  return make(
    "div",
    isSolved ? "result solved" : "result",
    make("h3", "", isSolved ? "✓ Solved" : headings[verdict]),
    make("p", "sentence", ...prose(summary)),
    ...[...hints, ...(verdict === "correct" ? notes : [])].map((remark) => make("p", "faint sentence", ...prose(remark))),
    ...(failingInput ? [button("", watch, "Step through this input")] : []),
    ...(isSolved ? [button("primary", () => openNextQuestion() || openNext(), "Next exercise")] : []),
  );
}
