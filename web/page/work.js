// The program in the editor, with all that goes with it. It is stored in the browser and carried in
// links for years, so a field may be added here, but may never change its meaning.

/** @import { Program } from "../generated/answers.js" */

/**
 * An assignment, and the key by which the browser remembers that it is solved.
 * @typedef {{ key: string, files: Record<string, string>, level?: number, question?: number }} Task
 */

const DEFAULTS = {
  name: "program",
  text: "",
  /** The language that the task asks for. */
  language: "",
  mode: /** @type {Program["mode"]} */ ("repaired"),
  precedence: /** @type {Program["precedence"]} */ ("default"),
  set: "",
  give: false,
  input: "",
  target: "pippin",
  /** The machines whose code is shown. */
  shown: ["pippin"],
  breakpoints: /** @type {number[]} */ ([]),
  task: /** @type {Task | null} */ (null),
};

/** @typedef {typeof DEFAULTS} Work */

const LINK = "#v1=";

/** @type {Work} */
export const work = structuredClone(DEFAULTS);

/**
 * Takes only the fields that have the right type, since a link can hold anything.
 * @param {unknown} stored
 * @returns {Work}
 */
export function readWork(stored) {
  const [read, given] = [structuredClone(DEFAULTS), Object(structuredClone(stored))];
  for (const [key, fallback] of Object.entries(read)) {
    const fits = Array.isArray(fallback) ? Array.isArray(given[key]) : typeof given[key] === typeof fallback;
    if (fits) Object.assign(read, { [key]: given[key] });
  }
  read.breakpoints = read.breakpoints.filter((line) => Number.isSafeInteger(line) && line > 0);
  if (!["literal", "optimised"].includes(read.mode)) read.mode = DEFAULTS.mode;
  if (read.precedence !== "javascript") read.precedence = DEFAULTS.precedence;
  const { key, files, level, question } = Object(read.task);
  const isTask = typeof key === "string" && Object(files) === files && Object.values(files).every((text) => typeof text === "string");
  read.task = isTask ? { key, files: { ...files }, level: index(level), question: index(question) } : null;
  // An editor counts lines by these, as the engine does.
  read.text = read.text.replace(/\r\n?/g, "\n");
  return read;
}

/** @param {unknown} value */
function index(value) {
  return Number.isInteger(value) && Number(value) >= 0 && Number(value) < 1000 ? Number(value) : undefined;
}

/** @returns {Program} The part of the work that the engine reads. */
export function program() {
  const { text, language, mode, precedence, set, give, input } = work;
  return { text, language, mode, precedence, set, give, input };
}

export function link() {
  const bytes = new TextEncoder().encode(JSON.stringify(work));
  const encoded = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return location.href.split("#")[0] + LINK + encoded.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * The work in a link, wherever the link points. A mail program may have wrapped it, or put it in brackets.
 * @param {string} address
 * @returns {Work | "damaged" | "absent"}
 */
export function readLink(address) {
  const encoded = address.replace(/\s/g, "").replace(/%23v1(=|%3D)/i, LINK).split(LINK)[1]?.match(/^[\w-]*/)?.[0];
  if (encoded === undefined) return "absent";
  try {
    const text = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
    return readWork(JSON.parse(new TextDecoder().decode(Uint8Array.from(text, (byte) => byte.charCodeAt(0)))));
  } catch {
    return "damaged";
  }
}
