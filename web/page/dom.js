// Finding and making elements. Text only ever goes in as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} id
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function find(tag, id) {
  const element = document.querySelector(`${tag}#${id}`);
  if (!element) throw new Error(`the page has no ${tag}#${id}`);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (element);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

/**
 * A message's words, with its quotations set as code. The page has fields where the command has flags.
 * @param {string} text
 * @returns {(Node | string)[]}
 */
export function prose(text) {
  const reworded = text
    .replace(/`--target (\S+)`/g, "the machine `$1`")
    .replace(/with `--set (\S+)`/g, "under Starting values, as in `$1`")
    .replace(/with `--input .*/, "under Cards");
  return reworded.split("`").map((part, index) => (index % 2 ? make("code", "", part) : part));
}

/**
 * Scrolls a box, and not the page, until one of its rows is in sight.
 * @param {HTMLElement} box
 * @param {Element | null} row
 */
export function reveal(box, row) {
  if (!row) return;
  const [outer, inner] = [box.getBoundingClientRect(), row.getBoundingClientRect()];
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += inner.top - outer.top - outer.height / 3;
}

/**
 * Calls `use` with the files that a person picks after pressing the button.
 * @param {HTMLButtonElement} button
 * @param {HTMLInputElement} picker
 * @param {(files: File[]) => void} use
 */
export function onFiles(button, picker, use) {
  button.onclick = () => picker.click();
  picker.onchange = () => {
    if (picker.files?.length) use([...picker.files]);
    picker.value = "";
  };
}

/** @param {string} text */
export function notify(text) {
  find("span", "notice").textContent = text;
}
