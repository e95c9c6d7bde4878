// The choices of colours and editor, which the browser remembers.

import { find } from "./dom.js";
import * as editor from "./editor/editor.js";
import { plainEditor } from "./editor/plain.js";
import { keep, recall } from "./storage.js";

/** @import { MakeEditor } from "./editor/editor.js" */

/**
 * @param {HTMLSelectElement} menu
 * @param {(value: string) => void} apply
 */
function remember(menu, apply) {
  menu.selectedIndex = Math.max(0, [...menu.options].findIndex(({ value }) => value === recall(menu.id)));
  apply(menu.value);
  menu.onchange = () => {
    keep(menu.id, menu.value);
    apply(menu.value);
  };
}

/** @param {MakeEditor | null} fullEditor */
export function start(fullEditor) {
  const editors = find("select", "editor-kind");
  editors.replaceChildren(...(fullEditor ? [new Option("Full editor", "full")] : []), new Option("Plain editor", "plain"));
  remember(editors, (kind) => editor.use((kind === "full" && fullEditor) || plainEditor));
  remember(find("select", "theme"), (theme) => (document.documentElement.dataset.theme = theme));
  find("button", "settings").onclick = () => find("dialog", "settings-dialog").showModal();
}
