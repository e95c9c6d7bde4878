// The controls that move through a run, and the values that a person types into the machine.

import * as code from "../code.js";
import { find, make, prose, reveal } from "../dom.js";
import * as editor from "../editor/editor.js";
import { latest, reason } from "../engine.js";
import * as layout from "../layout.js";
import { program, work } from "../work.js";
import { cardMachine } from "./cards.js";
import { pippin } from "./pippin.js";

/** @import { CallMove, Edit, Message, Refusal, View } from "../../generated/answers.js" */

/**
 * How far the next instruction has come. Until it is fetched, the picture shows how the last was executed.
 * @typedef {"fetch" | "decode" | "execute"} Phase
 *
 * @typedef {object} Display How to draw a view.
 * @property {Phase | null} phase `null` for a whole instruction.
 * @property {boolean} isRaw
 * @property {number} duration The milliseconds that values may take to move. It is 0 if they are not to move.
 * @property {(name: string, cell: number | null, value: string) => void} edit
 */

const STEP_DURATION = 1200;

const [picture, slider, runButton] = [find("div", "picture"), find("input", "slider"), find("button", "run")];
const [raw, unit, speed] = [find("input", "raw"), find("select", "unit"), find("select", "speed")];
const views = latest("view");

let view = /** @type {View | null} */ (null);
/** The step last asked for. It runs ahead of the view when keys are pressed quickly. */
let wanted = 0;
let phase = /** @type {Phase} */ ("execute");
let edits = /** @type {Edit[]} */ ([]);
/** Stands for one press of Run, and is `null` while the machine is paused. */
let running = /** @type {object | null} */ (null);
/** Brings the machine up to date with typing that has not been compiled yet. */
let catchUp = /** @type {(() => Promise<void>) | null} */ (null);
let caughtUp = Promise.resolve();

/**
 * @param {number} step
 * @param {{ advance?: number, statement?: boolean, call?: CallMove | null, phase?: Phase, duration?: number }} [options]
 */
async function go(step, { advance = 0, statement = false, call = null, phase: to = "execute", duration = 0 } = {}) {
  [wanted, phase] = [Math.max(0, step), to];
  edits = edits.filter((edit) => edit.step <= wanted);
  const request = { program: program(), target: work.target, step: wanted, breakpoints: work.breakpoints, edits, advance, statement, call };
  const answer = await views.ask(request);
  if (!answer || "errors" in answer) {
    if (answer && answer.field !== "edit") refuse(answer);
    return answer;
  }
  [view, wanted] = [answer, answer.step];
  showGivenError(null);
  editor.showMessages([...(view.fault ? [view.fault] : []), ...view.diagnostics]);
  draw(duration);
  return answer;
}

export async function restart() {
  pause();
  [edits, catchUp] = [[], null];
  await go(0);
}

/** @param {() => Promise<void>} update */
export function waitFor(update) {
  pause();
  views.withdraw();
  catchUp = update;
}

/** Another program is on its way. */
export function clear() {
  disable([]);
  picture.replaceChildren();
  find("span", "sentence").replaceChildren();
}

/** @param {Message[]} errors Why there is nothing to run. */
export function disable(errors) {
  refuse({ errors, field: null });
}

/** @param {Refusal} refusal */
function refuse(refusal) {
  pause();
  views.withdraw();
  [view, catchUp] = [null, null];
  showGivenError(refusal.field ? refusal : null);
  editor.showMessages(refusal.field ? [] : refusal.errors);
  draw(0);
  const mend = refusal.field ? "the value in the box is mended" : work.text.trim() ? "the program is mended" : "there is a program";
  find("span", "sentence").textContent = `There is nothing to run until ${mend}.`;
}

/** @param {Refusal | null} refusal */
function showGivenError(refusal) {
  find("p", "given-error").replaceChildren(...prose(refusal ? reason(refusal) : ""));
  for (const field of ["set", "input"]) find("input", field).ariaInvalid = String(refusal?.field === field);
}

/** @param {number} duration */
function draw(duration) {
  for (const control of find("footer", "transport").querySelectorAll("button, input")) control.toggleAttribute("disabled", !view);
  picture.inert = !view;
  drawCalls();
  Object.assign(find("strong", "status"), { className: view?.isFault ? "wrong" : "correct" }).replaceChildren(...prose(view?.status ?? ""));
  const position = view ? `step ${view.step.toLocaleString("en")} of ${view.total.toLocaleString("en")}` : "";
  find("span", "position").textContent = position;
  const isOver = !view || view.step === view.total;
  const fault = view?.isFault ? (view.fault?.line ?? view.line) : null;
  editor.light({ next: isOver ? null : view?.line, fault });
  code.point(view && (!isOver || view.isFault) ? view.address : "");
  if (!view) return;
  Object.assign(slider, { max: view.total, value: view.step, ariaValueText: position });

  const isPippin = work.target === "pippin";
  find("label", "unit-label").hidden = !isPippin;
  find("label", "input-label").hidden = isPippin && !work.input;
  find("span", "raw-name").textContent = work.target.startsWith("ibm650") ? "Digits" : "Binary";
  find("label", "give-label").hidden = !work.set.trim();
  // An instruction that faults has been fetched and decoded, and gets no further.
  const shownPhase = view.isFault && view.nextCycle ? "decode" : isByPhase() ? phase : null;
  const isEdited = edits.at(-1)?.step === view.step;
  const done = isEdited ? "You have changed a value, and the run goes on from here." : view.sentence;
  const sentence = shownPhase && shownPhase !== "execute" ? view.nextCycle?.[shownPhase] : done;
  const heading = isByPhase() && shownPhase && (shownPhase !== "execute" || (view.step > 0 && !isEdited)) ? [make("span", "badge phase", shownPhase), " "] : [];
  find("span", "sentence").replaceChildren(...heading, ...prose(sentence ?? ""));

  const focused = picture.contains(document.activeElement) && document.activeElement?.id;
  picture.replaceChildren(...(isPippin ? pippin : cardMachine)(view, { phase: shownPhase, isRaw: raw.checked, duration, edit }));
  if (focused) document.getElementById(focused)?.focus();
  if (view.step === 0) return;
  reveal(picture, picture.querySelector(".cell.written"));
  const line = fault ?? view.line;
  if (line) editor.reveal(line);
}

function drawCalls() {
  find("div", "calls").hidden = !view?.hasFunctions;
  if (!view) return;
  const frames = view.calls.map((call) => make("li", "", call));
  if (view.locals.length) frames[0]?.append(make("strong", "", view.locals.join(", ")));
  find("ol", "frames").replaceChildren(...(frames.length ? frames : [make("li", "faint", "No function is running.")]));
  // It keeps the focus when its last use has been made.
  find("button", "out").ariaDisabled = String(!frames.length);
}

function isByPhase() {
  return unit.value === "phase" && work.target === "pippin";
}

/** @type {Display["edit"]} */
function edit(name, cell, value) {
  pause();
  const [dialog, box, error] = [find("dialog", "edit-dialog"), find("input", "edit-value"), find("p", "edit-error")];
  find("h2", "edit-title").textContent = `Change ${name}`;
  [box.value, error.textContent] = [value, ""];
  find("form", "edit").onsubmit = async (event) => {
    event.preventDefault();
    const before = edits;
    edits = [...edits, { step: wanted, cell, value: box.value }];
    const answer = await go(wanted, { phase });
    if (!answer || "errors" in answer) edits = before;
    if (answer && "errors" in answer) return error.replaceChildren(...prose(reason(answer)));
    dialog.close();
    document.getElementById(`cell-${cell}`)?.focus();
  };
  dialog.showModal();
  box.focus();
  box.select();
}

function pause() {
  running = null;
  runButton.textContent = "Run";
  find("p", "narration").ariaLive = "polite";
}

/**
 * Makes the action of a control. It applies to the program as it is now typed.
 * @param {(view: View) => unknown} action
 */
function control(action) {
  return async () => {
    pause();
    if (catchUp) [caughtUp, catchUp] = [catchUp(), null];
    await caughtUp;
    layout.showMachine();
    if (view) action(view);
  };
}

/**
 * Goes on to the next phase, unless that is the one which changes the machine.
 * @param {View} view
 * @param {number} duration
 */
function prepare(view, duration) {
  if (!isByPhase() || phase === "decode" || wanted >= view.total) return false;
  phase = phase === "execute" ? "fetch" : "decode";
  if (wanted === view.step) draw(duration);
  return true;
}

export const step = control((view) => {
  if (!prepare(view, STEP_DURATION) && wanted < view.total) go(wanted + 1, { duration: STEP_DURATION });
});

export const back = control(() => {
  if (!isByPhase() || wanted === 0 && phase === "execute") go(wanted - 1);
  else if (phase === "execute") go(wanted - 1, { phase: "decode" });
  else go(wanted, { phase: phase === "decode" ? "fetch" : "execute" });
});

const run = control(async ({ step, total }) => {
  const own = (running = {});
  runButton.textContent = "Pause";
  // A screen reader could not keep up with every step.
  find("p", "narration").ariaLive = "off";
  if (step === total) await go(0);
  while (running === own && view) {
    const delay = Number(speed.value);
    const duration = delay > 100 ? delay * 0.9 : 0;
    const isPreparing = delay > 0 && prepare(view, duration);
    const answer = isPreparing || (await go(wanted, { advance: delay ? 1 : view.total, duration }));
    if (running === own && (!answer || (!isPreparing && view?.isStopped))) pause();
    await new Promise((resolve) => setTimeout(resolve, delay));
  }
});

export function toggleRun() {
  if (running) pause();
  else run();
}

find("button", "restart").onclick = control(restart);
find("button", "back").onclick = back;
find("button", "step").onclick = step;
find("button", "next").onclick = find("button", "over").onclick = control(() => go(wanted, { statement: true }));
find("button", "into").onclick = control(() => go(wanted, { call: "into" }));
find("button", "out").onclick = control(({ calls }) => calls.length && go(wanted, { call: "out" }));
runButton.onclick = toggleRun;
slider.oninput = () => {
  const to = Number(slider.value);
  control(() => go(to))();
};
raw.onchange = () => view && draw(0);
unit.onchange = () => view && go(wanted);
