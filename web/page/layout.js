// The three panes, their widths, and the tabs of the one that describes the program.

import { find } from "./dom.js";
import { keep, recall } from "./storage.js";

/** Where this holds there is room for only two panes, and the machine becomes a tab. playground.css agrees. */
const NARROW = matchMedia("(max-width: 56rem)");
/** Shares of the page's width, in percent. */
const [LEAST_WIDTH, KEY_STEP] = [12, 2];

const [panes, editor, side] = [find("main", "panes"), find("section", "program"), find("section", "side")];
const tabs = new Map([...find("div", "tabs").querySelectorAll("button")].map((tab) => [tab.getAttribute("aria-controls"), tab]));
const splitters = [...panes.querySelectorAll("div")].filter(({ role }) => role === "separator");

/** How far across each splitter stands. */
const edges = [30, 59];
let selected = "code";
let onSelect = () => {};

/** @param {string} name */
export function isShown(name) {
  return selected === name;
}

/** @param {string} name */
export function select(name) {
  const wanted = tabs.get(name);
  selected = panes.dataset.tab = wanted && !wanted.hidden ? name : ([...tabs].find(([, tab]) => !tab.hidden)?.[0] ?? "code");
  for (const [own, tab] of tabs) Object.assign(tab, { ariaSelected: String(own === selected), tabIndex: own === selected ? 0 : -1 });
  for (const panel of side.querySelectorAll(".panel")) panel.toggleAttribute("hidden", panel.id !== selected);
  onSelect();
}

/**
 * @param {string[]} names
 * @param {boolean} isOffered
 */
export function offer(names, isOffered) {
  for (const name of names) tabs.get(name)?.toggleAttribute("hidden", !isOffered);
  if (names.includes(selected) && !isOffered) select(selected);
}

export function showMachine() {
  if (NARROW.matches && selected !== "machine") select("machine");
}

/**
 * A task is read before the program is written, and code is made after. The panes stand in that order.
 * @param {boolean} hasTask
 */
export function arrange(hasTask) {
  const [first, second] = hasTask ? [side, editor] : [editor, side];
  if (panes.firstElementChild !== first) {
    panes.prepend(first);
    splitters[0]?.after(second);
  }
  offer(["task"], hasTask);
  select(hasTask ? "task" : selected);
}

/**
 * @param {number} index
 * @param {number} percent
 */
function moveEdge(index, percent) {
  const [least, most] = [(edges[index - 1] ?? 0) + LEAST_WIDTH, (edges[index + 1] ?? 100) - LEAST_WIDTH];
  edges[index] = Math.min(Math.max(percent, least), most);
  [...edges, 100].forEach((edge, pane) => panes.style.setProperty(`--pane-${pane}`, `${edge - (edges[pane - 1] ?? 0)}fr`));
  splitters[index]?.setAttribute("aria-valuenow", String(Math.round(edges[index])));
}

/** @param {KeyboardEvent} event */
function direction({ key }) {
  return Number(key === "ArrowRight") - Number(key === "ArrowLeft");
}

/** @param {() => void} listener Called when another tab comes into sight. */
export function start(listener) {
  onSelect = listener;
  for (const [name, tab] of tabs) {
    tab.onclick = () => select(name ?? "");
    tab.onkeydown = (event) => {
      const offered = [...tabs.values()].filter(({ hidden }) => !hidden);
      const next = direction(event) ? offered.at((offered.indexOf(tab) + direction(event)) % offered.length) : null;
      next?.click();
      next?.focus();
    };
  }
  NARROW.onchange = () => offer(["machine"], NARROW.matches);
  offer(["machine"], NARROW.matches);

  edges.forEach((edge, index) => (edges[index] = Number(Object(recall("edges"))[index]) || edge));
  for (const [index, splitter] of splitters.entries()) {
    moveEdge(index, edges[index] ?? 0);
    splitter.onpointerdown = ({ pointerId }) => splitter.setPointerCapture(pointerId);
    splitter.onpointermove = ({ pointerId, clientX }) => {
      if (splitter.hasPointerCapture(pointerId)) moveEdge(index, (100 * clientX) / panes.clientWidth);
    };
    splitter.onkeydown = (event) => moveEdge(index, (edges[index] ?? 0) + KEY_STEP * direction(event));
    splitter.onpointerup = splitter.onkeyup = () => keep("edges", edges);
  }
}
