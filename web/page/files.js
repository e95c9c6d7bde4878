// Programs that come from files and links, and go out as files and links.

import { find, notify, offerFile, prose } from "./dom.js";
import { ask, readTexts, reason } from "./engine.js";
import * as teacher from "./teacher.js";
import * as task from "./task.js";
import { link, program, readLink, work } from "./work.js";

/** @import { Compiled } from "../generated/answers.js" */
/** @import { Actions } from "./app.js" */

/** @type {Record<string, string>} */
const EXTENSIONS = { pippin: "pip", ibm650: "pc", "ibm650-float": "650", fortran: "f", vnmsim: "json", simh: "ini", applet: "sav" };

const [openDialog, picker, pasted, menu] = [find("dialog", "open-dialog"), find("input", "open-file"), find("input", "pasted"), find("select", "format")];

/** @type {Actions} */
let actions;
let compiled = /** @type {Compiled | null} */ (null);

/** @param {Actions} appActions */
export function start(appActions) {
  actions = appActions;
  find("button", "open").onclick = () => {
    pasted.value = find("p", "open-error").textContent = "";
    openDialog.showModal();
  };
  find("button", "pick").onclick = () => picker.click();
  picker.onchange = async () => {
    const picked = [...(picker.files ?? [])];
    picker.value = "";
    finishOpening(await openFiles(picked));
  };
  find("form", "paste").onsubmit = (event) => {
    event.preventDefault();
    finishOpening(openLink(pasted.value));
  };
  // Left to itself, a browser would leave the page to show a file that is dropped on it.
  window.ondragover = (event) => event.preventDefault();
  window.addEventListener("drop", openDropped, { capture: true });

  find("button", "save").onclick = find("button", "save-now").onclick = showFormats;
  find("button", "download").onclick = save;
  find("button", "link").onclick = copyLink;
}

/** @param {string} error */
function finishOpening(error) {
  find("p", "open-error").replaceChildren(...prose(error));
  if (error) openDialog.showModal();
  else openDialog.close();
}

/** @param {DragEvent} event */
async function openDropped(event) {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  event.stopPropagation();
  finishOpening(await openFiles([...event.dataTransfer.files]));
}

/**
 * @param {File[]} picked
 * @returns {Promise<string>} Why they cannot be opened, or nothing.
 */
async function openFiles(picked) {
  if (teacher.wants(picked)) {
    teacher.add(picked);
    return "";
  }
  const texts = await readTexts(picked);
  if (typeof texts === "string") return texts;
  const assignment = [...texts.keys()].find((name) => /\.toml$/i.test(name));
  if (assignment) return task.resume({ key: `file/${assignment}/${fingerprint(texts.get(assignment) ?? "")}`, files: Object.fromEntries(texts) });
  // A file that is opened beside a task is taken as an answer to it, as the page's notice says.
  const { task: own, language, set, input, give, target } = work;
  for (const [name, text] of texts) actions.openOwn({ name, text, shown: [], ...(own ? { task: own, language, set, input, give, target } : {}) });
  if (own && texts.size) notify("Opened as an answer to this task. To open it alone, press New first.");
  return "";
}

/**
 * Tells this week's `homework.toml` from last week's.
 * @param {string} text
 */
function fingerprint(text) {
  return [...text].reduce((sum, letter) => (Math.imul(sum, 31) + letter.charCodeAt(0)) >>> 0, 0);
}

/** @param {string} address */
function openLink(address) {
  const linked = readLink(address);
  if (linked === "absent") return "That link holds no program. One that does has `#v1=` in it.";
  if (linked === "damaged") return "That link is damaged: a part of it may have been cut off.";
  actions.openOwn(linked);
  return "";
}

async function copyLink() {
  const isLocal = location.protocol === "file:" || ["localhost", "127.0.0.1"].includes(location.hostname);
  try {
    await navigator.clipboard.writeText(link());
    notify(`The link is copied.${isLocal ? " On another computer, paste it under Open." : ""}`);
  } catch {
    find("dialog", "link-dialog").showModal();
    Object.assign(find("input", "link-text"), { value: link() }).select();
  }
}

/** @param {Compiled | null} latest */
export function offerFormats(latest) {
  compiled = latest;
}

function showFormats() {
  const column = compiled?.columns.find(({ target, code }) => code && target === work.target);
  menu.replaceChildren(
    new Option("The program as typed", "text"),
    ...(column ? [new Option(`${column.target}: assembly`, "")] : []),
    ...(column?.formats ?? []).map((format) => new Option(`${work.target}: ${format}`, format)),
  );
  find("p", "save-error").replaceChildren();
  find("dialog", "save-dialog").showModal();
}

async function save() {
  if (menu.value === "text") return download(work.text, compiled?.extension ?? "txt");
  const answer = await ask("save", { program: program(), target: work.target, format: menu.value || null });
  if (answer && "errors" in answer) find("p", "save-error").replaceChildren(...prose(reason(answer)));
  else if (answer) download(Uint8Array.from(answer.bytes), EXTENSIONS[menu.value] ?? EXTENSIONS[work.target] ?? "txt");
}

/**
 * @param {BlobPart} content
 * @param {string} extension
 */
function download(content, extension) {
  offerFile(content, `${work.name.replace(/\.\w+$/, "") || "program"}.${extension}`);
  find("dialog", "save-dialog").close();
}
