// What the browser keeps for the page. What it refuses to keep lasts until the page is closed.

const PREFIX = "pippin.";

/** @type {Map<string, string>} */
const refused = new Map();

/**
 * @param {string} key
 * @returns {unknown} `null` if there is nothing.
 */
export function recall(key) {
  try {
    return JSON.parse(refused.get(key) ?? localStorage.getItem(PREFIX + key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} Whether the browser has kept it.
 */
export function keep(key, value) {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    refused.delete(key);
    return true;
  } catch {
    refused.set(key, JSON.stringify(value));
    return false;
  }
}

/** @param {string} key */
export function forget(key) {
  refused.delete(key);
  attempt(() => localStorage.removeItem(PREFIX + key));
}

/** @param {string} start */
export function keysFrom(start) {
  const stored = (attempt(() => Object.keys(localStorage)) ?? []).filter((key) => key.startsWith(PREFIX));
  const keys = new Set([...stored.map((key) => key.slice(PREFIX.length)), ...refused.keys()]);
  return [...keys].filter((key) => key.startsWith(start));
}

/** @param {string} start */
export function hasRefused(start) {
  return [...refused.keys()].some((key) => key.startsWith(start));
}

/**
 * A browser that keeps nothing throws at any touch of its storage, or of its history.
 * @template T
 * @param {() => T} action
 */
export function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}
