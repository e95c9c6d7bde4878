// What the server answers. It does all the compiling, running and checking.

/**
 * @typedef {{ severity: string, message: string, help?: string | null, label?: string | null,
 *   line?: number | null, column?: number | null, length?: number | null }} Message
 * @typedef {{ errors: Message[] }} Refusal
 * @typedef {{ address: string, label: string | null, text: string, line: number | null }} Instruction
 * @typedef {{ target: string, code: Instruction[] | null, instructions: number, formats: string[],
 *   diagnostics: Message[] }} Column
 * @typedef {{ kind: string, extension: string, isSource: boolean, columns: Column[] }} Compiled
 * @typedef {{ label: string | null, text: string, placeholder: boolean, new: boolean }} DerivedLine
 * @typedef {{ count: number, index: number,
 *   step: { title: string, phrase: string, line: number | null, repairs: string[], lines: DerivedLine[] } }} Derivation
 * @typedef {{ address: string, name: string, symbols: string, raw: string, mark: string | null }} Cell
 * @typedef {{ step: number, total: number, sentence: string, status: string, isFault: boolean, isStopped: boolean,
 *   address: string, line: number | null, registers: Cell[], instructions: Cell[], cells: Cell[],
 *   cards: string[], output: string[], printed: number, diagnostics: Message[] }} View
 * @typedef {{ verdict: string, score: number, max_score: number, summary: string, feedback: string[],
 *   counterexample: { inputs: Record<string, number | number[]> } | null }} Row
 * @typedef {{ give: boolean, report: { target: string, notes: string[], submissions: Row[] } }} Checked
 * @typedef {{ title: string, files: Record<string, string> }} Assignment
 * @typedef {{ programs: { name: string, text: string, set: string, input: string, target: string }[],
 *   assignments: Assignment[] }} Examples
 * @typedef {{ examples: Examples, open: { text: string }, save: { bytes: number[] }, compile: Compiled,
 *   explain: Derivation, view: View, check: Checked }} Answers
 */

/**
 * @template {keyof Answers} Route
 * @param {Route} route
 * @param {object} [request]
 * @returns {Promise<Answers[Route] | Refusal>}
 */
export async function ask(route, request) {
  const body = request instanceof Blob ? request : JSON.stringify(request);
  try {
    const response = await fetch(`api/${route}`, { method: request ? "POST" : "GET", body });
    if (response.ok) return await response.json();
    return refusal(response.status === 413 ? "this is too large: the playground takes 256 kB" : await response.text());
  } catch {
    return refusal("the server does not answer: is `pippin serve` still running?");
  }
}

/**
 * @param {string} message
 * @returns {Refusal}
 */
function refusal(message) {
  return { errors: [{ severity: "error", message }] };
}

/**
 * Questions to one route. An answer is `null` once its question is withdrawn, or a newer one has been put.
 * @template {keyof Answers} Route
 * @param {Route} route
 */
export function latest(route) {
  let asked = 0;
  return {
    async ask(/** @type {object} */ request) {
      const turn = ++asked;
      const answer = await ask(route, request);
      return turn === asked ? answer : null;
    },
    withdraw() {
      asked++;
    },
  };
}

/** @param {Refusal} refusal */
export function reason({ errors }) {
  const error = errors.find(({ severity }) => severity === "error") ?? errors[0];
  return error ? [error.message, error.help].filter(Boolean).join(": ") : "";
}
