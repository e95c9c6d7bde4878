// The drawing of the machine, and the controls that move through its run.

import { latest } from "./api.js";
import * as code from "./code.js";
import { find, make, reveal } from "./dom.js";
import * as editor from "./editor.js";
import { work } from "./work.js";

/** @import { Cell, Message, View } from "./api.js" */

const [slider, raw, runButton] = [find("input", "slider"), find("input", "raw"), find("button", "run")];
const views = latest("view");

/** @type {View | null} */
let view = null;
/** The step last asked for. It runs ahead of the view when keys are pressed quickly. */
let wanted = 0;
/** Each press of Run has a number, and a run ends when its number is no longer this one. */
let running = 0;

/**
 * @param {number} step
 * @param {{ advance?: number, statement?: boolean }} [onward]
 */
async function go(step, onward) {
  wanted = Math.max(0, step);
  const answer = await views.ask({ program: work, target: work.target, step: wanted, breakpoints: work.breakpoints, ...onward });
  if (!answer) return;
  if ("errors" in answer) return disable(answer.errors);
  view = answer;
  wanted = view.step;
  editor.showMessages(view.diagnostics);
  draw();
}

export function restart() {
  pause();
  return go(0);
}

/** @param {Message[]} errors Why there is nothing to run. */
export function disable(errors) {
  pause();
  views.withdraw();
  view = null;
  editor.showMessages(errors);
  draw();
}

function draw() {
  for (const control of find("div", "transport").querySelectorAll("button, input")) control.toggleAttribute("disabled", !view);
  find("div", "machine").classList.toggle("stale", !view);
  find("span", "sentence").textContent = view?.sentence ?? "There is nothing to run until the program is mended.";
  Object.assign(find("strong", "status"), { textContent: view?.status ?? "", className: view?.isFault ? "wrong" : "correct" });
  const position = view ? `step ${view.step.toLocaleString("en")} of ${view.total.toLocaleString("en")}` : "";
  find("span", "position").textContent = position;
  editor.light("next", view?.line ?? null);
  code.point(view?.address ?? null);
  if (!view) return;
  Object.assign(slider, { max: view.total, value: view.step, ariaValueText: position });

  const content = (/** @type {Cell} */ cell) => (raw.checked ? cell.raw : cell.symbols);
  const register = (/** @type {Cell} */ cell) => make("div", cell.mark ?? "", make("dt", "", cell.name), make("dd", "", content(cell)));
  const row = (/** @type {Cell} */ cell) => {
    const texts = [cell.address, ...(cell.name ? [cell.name] : []), content(cell), cell.mark ?? ""];
    return make("tr", cell.mark ?? "", ...texts.map((text) => make("td", "", text)));
  };
  const registers = find("dl", "registers");
  registers.className = raw.checked || work.target !== "pippin" ? "long" : "";
  registers.replaceChildren(...view.registers.map(register));
  find("tbody", "instructions").replaceChildren(...view.instructions.map(row));
  find("tbody", "cells").replaceChildren(...view.cells.map(row));
  find("span", "raw-name").textContent = work.target.startsWith("ibm650") ? "Digits" : "Binary";
  find("p", "cards").textContent = view.cards.length ? `Cards to read: ${view.cards.join(" ")}` : "";
  const cut = view.printed > view.output.length ? "… " : "";
  find("p", "output").textContent = view.printed ? `Printed: ${cut}${view.output.join(" ")}` : "";
  reveal(find("div", "memory"), document.querySelector("#cells .written"));
}

function pause() {
  running++;
  runButton.textContent = "Run";
  find("p", "narration").ariaLive = "polite";
}

export async function toggleRun() {
  if (runButton.textContent !== "Run" || !view) return pause();
  const run = ++running;
  runButton.textContent = "Pause";
  // A screen reader could not keep up with every step.
  find("p", "narration").ariaLive = "off";
  if (view.step === view.total) await go(0);
  while (run === running) {
    const delay = Number(find("select", "speed").value);
    await go(wanted, { advance: delay ? 1 : view.total });
    if (run === running && view.isStopped) {
      pause();
      draw();
    }
    await new Promise((resolve) => setTimeout(resolve, delay));
  }
}

/** @param {number} steps */
export function move(steps) {
  pause();
  if (view) go(Math.min(wanted + steps, view.total));
}

find("button", "restart").onclick = restart;
find("button", "back").onclick = () => move(-1);
find("button", "step").onclick = () => move(1);
find("button", "next").onclick = () => {
  pause();
  go(wanted, { statement: true });
};
runButton.onclick = toggleRun;
slider.oninput = () => move(Number(slider.value) - wanted);
raw.onchange = draw;
