// The student's work, kept in the browser and carried in links. Links are shared for years, so a
// field may be added here but never change its meaning.

const DEFAULTS = {
  name: "program",
  text: "",
  mode: "repaired",
  set: "",
  give: false,
  input: "",
  target: "pippin",
  shown: ["pippin", "ibm650"],
  /** @type {number[]} */
  breakpoints: [],
};

/** @typedef {typeof DEFAULTS} Work */

const LINK = "#v1=";

/** @type {Work} */
export const work = structuredClone(DEFAULTS);

/**
 * Takes only the fields that have the right type, since a link can hold anything.
 * @param {unknown} stored
 */
export function adopt(stored) {
  const given = /** @type {Record<string, unknown>} */ (Object(stored));
  for (const [key, fallback] of Object.entries(structuredClone(DEFAULTS))) {
    const fits = Array.isArray(fallback) ? Array.isArray(given[key]) : typeof given[key] === typeof fallback;
    Object.assign(work, { [key]: fits ? given[key] : fallback });
  }
  work.breakpoints = work.breakpoints.filter((line) => Number.isSafeInteger(line) && line > 0);
  if (!["literal", "optimised"].includes(work.mode)) work.mode = DEFAULTS.mode;
}

/**
 * @param {string} key
 * @returns {unknown} `null` if there is nothing, or the browser keeps nothing.
 */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`pippin.${key}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function keep(key, value) {
  try {
    localStorage.setItem(`pippin.${key}`, JSON.stringify(value));
  } catch {
    // A browser may refuse to store. The page works all the same.
  }
}

export function link() {
  const bytes = new TextEncoder().encode(JSON.stringify(work));
  const encoded = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return location.origin + location.pathname + LINK + encoded.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** @returns {unknown} The work in the page's address: `undefined` if there is none, `null` if it is damaged. */
export function linked() {
  if (!location.hash.startsWith(LINK)) return undefined;
  try {
    const text = atob(location.hash.slice(LINK.length).replaceAll("-", "+").replaceAll("_", "/"));
    return JSON.parse(new TextDecoder().decode(Uint8Array.from(text, (byte) => byte.charCodeAt(0))));
  } catch {
    return null;
  }
}
