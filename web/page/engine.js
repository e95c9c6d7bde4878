// Questions to the engine, which does all the compiling, running and checking.

import { find, prose } from "./dom.js";

/** @import { Answers, Refusal, Requests } from "../generated/answers.js" */

/**
 * The way to an engine: a server, or a worker.
 * @typedef {object} Connection
 * @property {(route: string, body: Uint8Array<ArrayBuffer>) => Promise<string>} send
 * @property {() => void} stop Makes every unanswered `send` fail with an `AbortError`.
 */

/** After this many milliseconds without an answer, the page offers to stop the engine. */
const PATIENCE = 1500;
/** The engine refuses a smaller file than this, so more need not be read. */
const MOST_BYTES = 1 << 25;

/** @type {Connection} */
let connection;
let overdue = 0;
/** The route whose failure the banner tells of. */
let failed = "";

/** @param {Connection} to */
export function connect(to) {
  connection = to;
  find("button", "stop").onclick = to.stop;
}

/**
 * The answer is `null` if the engine gave none. That is no fault of the program, so a banner tells of it.
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {Requests[Route] | ArrayBuffer} request
 * @returns {Promise<Answers[Route] | Refusal | null>}
 */
export async function ask(route, request) {
  const body = request instanceof ArrayBuffer ? new Uint8Array(request) : encode(request);
  let isOverdue = false;
  const timer = setTimeout(() => {
    isOverdue = true;
    countOverdue(1);
  }, PATIENCE);
  try {
    const answer = JSON.parse(await connection.send(route, body));
    if (failed === route) showTrouble("", "");
    return answer;
  } catch (error) {
    const { name, message } = /** @type {Error} */ (error);
    showTrouble(route, name === "AbortError" ? "Stopped before the answer came." : message);
    return null;
  } finally {
    clearTimeout(timer);
    if (isOverdue) countOverdue(-1);
  }
}

/**
 * Half of a character, as a cut-off emoji leaves, is not valid in the engine's JSON.
 * @param {unknown} request
 */
function encode(request) {
  const whole = JSON.stringify(request, (_, value) => (typeof value === "string" ? value.toWellFormed() : value));
  return new TextEncoder().encode(whole);
}

/** @param {number} more */
function countOverdue(more) {
  overdue += more;
  find("p", "busy").hidden = overdue === 0;
}

/**
 * @param {string} route
 * @param {string} text
 */
export function showTrouble(route, text) {
  failed = route;
  find("p", "trouble").hidden = !text;
  find("span", "trouble-text").replaceChildren(...prose(text));
}

/**
 * Questions to one route, of which only the newest matters. An answer is `null` once its question
 * is withdrawn or a newer one is put. They go one at a time, so fast typing builds no queue.
 * @template {keyof Answers} Route
 * @param {Route} route
 */
export function latest(route) {
  let [asked, waiting] = [0, 0];
  /** @type {Promise<Answers[Route] | Refusal | null>} */
  let answered = Promise.resolve(null);
  return {
    async ask(/** @type {Requests[Route]} */ request) {
      const turn = ++asked;
      answered = answered.then(() => (turn === asked ? ask(route, request) : null));
      waiting++;
      const answer = await answered;
      waiting--;
      return turn === asked ? answer : null;
    },
    withdraw() {
      asked++;
    },
    isIdle: () => waiting === 0,
  };
}

/** @param {Pick<Refusal, "errors">} refusal */
export function reason({ errors }) {
  const error = errors.find(({ severity }) => severity === "error") ?? errors[0];
  return error ? [error.line ? `line ${error.line}` : "", error.message, error.advice].filter(Boolean).join(": ") : "";
}

/**
 * @param {File[]} files
 * @returns {Promise<Map<string, string> | string>} Their texts by their names, or why one cannot be read.
 */
export async function readTexts(files) {
  const texts = new Map();
  for (const file of files) {
    const bytes = await file.slice(0, MOST_BYTES).arrayBuffer().catch(() => null);
    const answer = bytes && (await ask("open", bytes));
    if (!answer || "errors" in answer) return `${file.name}: ${answer ? reason(answer) : "it cannot be read"}`;
    texts.set(file.name, answer.text);
  }
  return texts;
}
