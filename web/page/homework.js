// The dialog that checks the program against an assignment.

import { ask, latest, reason } from "./api.js";
import { find, make, onFiles, prose } from "./dom.js";
import { work } from "./work.js";

/** @import { Assignment, Checked } from "./api.js" */

const [menu, verdict, debug] = [find("select", "assignments"), find("div", "verdict"), find("button", "debug")];
const checks = latest("check");

/**
 * @param {Assignment[]} assignments
 * @param {() => void} refresh Shows the work after a change to it.
 */
export function offer(assignments, refresh) {
  menu.replaceChildren(...assignments.map(({ title }) => new Option(title)));
  find("button", "check").onclick = () => {
    say("");
    find("dialog", "check-dialog").showModal();
  };
  menu.onchange = () => say("");
  find("button", "grade").onclick = async () => {
    say("Checking…");
    const answer = await checks.ask({ program: work, files: assignments[menu.selectedIndex]?.files });
    if (answer && "errors" in answer) say(`The assignment cannot be used: ${reason(answer)}`);
    else if (answer) show(answer, refresh);
  };
  onFiles(find("button", "open-assignment"), find("input", "assignment-files"), async (picked) => {
    /** @type {Record<string, string>} */
    const files = {};
    for (const file of picked) {
      const answer = await ask("open", file);
      if ("errors" in answer) return say(`${file.name}: ${reason(answer)}`);
      files[file.name] = answer.text;
    }
    const title = Object.keys(files).join(" + ");
    assignments.push({ title, files });
    menu.add(new Option(title, title, false, true));
    say("");
  });
}

/** @param {string} text */
function say(text) {
  checks.withdraw();
  verdict.textContent = text;
  debug.hidden = true;
}

/**
 * @param {Checked} checked
 * @param {() => void} refresh
 */
function show({ report, give }, refresh) {
  const [row] = report.submissions;
  if (!row) return;
  const remarks = [...row.feedback.filter((line) => !line.startsWith("replay:")), ...report.notes];
  verdict.replaceChildren(
    make("p", "", make("strong", row.verdict, row.verdict), ` · ${row.score} of ${row.max_score} points`),
    make("p", "", ...prose(row.summary)),
    make("ul", "faint", ...remarks.map((remark) => make("li", "", ...prose(remark)))),
  );
  debug.hidden = !row.counterexample;
  debug.onclick = () => {
    const inputs = Object.entries(row.counterexample?.inputs ?? {});
    const set = inputs.flatMap(([name, value]) => (Array.isArray(value) ? [] : [`${name}=${value}`])).join(" ");
    const input = inputs.flatMap(([, value]) => (Array.isArray(value) ? value : [])).join(" ");
    Object.assign(work, { set, input, give, target: report.target });
    refresh();
  };
}
