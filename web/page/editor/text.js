// The rules for text that both editors share.

export const INDENT = "  ";

/** @param {string} line What stands before the cursor when Enter is pressed. */
export function indentAfter(line) {
  return (line.match(/^[ \t]*/)?.[0] ?? "") + (line.trimEnd().endsWith("{") ? INDENT : "");
}

/**
 * Whether a closing brace takes back an indent.
 * @param {string} line What stands before the cursor.
 */
export function closesBlock(line) {
  return line.endsWith(INDENT) && !line.trim();
}

/**
 * The engine counts a line's characters, and JavaScript counts some of them twice.
 * @param {string} line
 * @returns {(column: number) => number} A column's index in the string.
 */
export function columnsOf(line) {
  const indices = [0];
  for (const character of line) indices.push((indices.at(-1) ?? 0) + character.length);
  return (column) => indices[column - 1] ?? line.length;
}

export const ATTRIBUTES = {
  "aria-label": "Program",
  "aria-describedby": "editor-keys",
  spellcheck: "false",
  autocapitalize: "off",
  autocorrect: "off",
};
