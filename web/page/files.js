// Opening and saving files.

import { ask, reason } from "./api.js";
import { find, make, notify, onFiles } from "./dom.js";
import { work } from "./work.js";

/** @import { Compiled } from "./api.js" */

/** @type {Record<string, string>} */
const EXTENSIONS = { pippin: "pip", ibm650: "pc", "ibm650-float": "650", fortran: "f", vnmsim: "json", simh: "ini", applet: "sav" };

/** @param {(work: { name: string, text: string }) => void} use */
export function onOpen(use) {
  onFiles(find("button", "open"), find("input", "open-file"), async ([file]) => {
    const answer = await ask("open", file);
    if ("errors" in answer) notify(reason(answer));
    else use({ name: file?.name ?? "program", text: answer.text });
  });
}

/** @param {Compiled | null} compiled */
export function offerFormats(compiled) {
  const column = compiled?.columns.find(({ target, code }) => code && target === work.target);
  const menu = find("select", "format");
  menu.replaceChildren(
    new Option("The program as typed", "text"),
    ...(column ? [new Option(`${column.target}: assembly`, "")] : []),
    ...(column?.formats ?? []).map((format) => new Option(`${work.target}: ${format}`, format)),
  );
  find("button", "download").onclick = async () => {
    if (menu.value === "text") return download(work.text, compiled?.extension ?? "txt");
    const answer = await ask("save", { program: work, target: work.target, format: menu.value || null });
    if ("errors" in answer) notify(reason(answer));
    else download(Uint8Array.from(answer.bytes), EXTENSIONS[menu.value] ?? EXTENSIONS[work.target] ?? "txt");
  };
}

/**
 * @param {BlobPart} content
 * @param {string} extension
 */
function download(content, extension) {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(make("a", ""), { href, download: `${work.name.replace(/\.\w+$/, "")}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

find("button", "save").onclick = () => find("dialog", "save-dialog").showModal();
