// The text editor.

import { ask, byId, make, refill } from "./dom.js";
import { discard, fileEvents, files, setText, textOf, unsaved } from "./files.js";
import { explain, isBuiltIn } from "./help.js";
import { highlight, spansOf } from "./highlight.js";
import { edit, project, projectEvents, select, selectedShow } from "./project.js";

const INDENT = "  ";

let area = byId("text", HTMLTextAreaElement);
const chooser = byId("open-file", HTMLSelectElement);
const painted = byId("painted");
let file = "";

function paint() {
  const problems = project.problems.filter((problem) => problem.file === file);
  const lines = highlight(area.value, file, (word) => file !== project.file && isBuiltIn(word), problems);
  while (painted.children.length > lines.length) painted.lastElementChild?.remove();
  for (const [index, line] of lines.entries()) {
    refill(painted.children.item(index) ?? painted.appendChild(make("div")), line, () => spansOf(line));
  }
  area.ariaInvalid = String(problems.some((problem) => problem.is_error));
}

/**
 * Shows other text in a new text area, since in the old one Undo would replay one file's changes in another.
 * @param {string} text
 */
function replaceText(text) {
  const [old, hadFocus] = [area, document.activeElement === area];
  area = Object.assign(/** @type {HTMLTextAreaElement} */ (old.cloneNode()), { value: text });
  area.setSelectionRange(old.selectionStart, old.selectionStart);
  old.replaceWith(area);
  if (hadFocus) area.focus({ preventScroll: true });
}

function update() {
  const [names, drafts] = [[...files].filter(([, { is_text }]) => is_text).map(([name]) => name), unsaved()];
  const labels = names.map((name) => (name in drafts ? `${name} •` : name));
  refill(chooser, labels, () => names.map((value, index) => make("option", { value }, labels[index])));
  file = names.includes(file) ? file : project.file;
  chooser.value = file;
  if (area.value !== textOf(file)) replaceText(textOf(file));
  const program = selectedShow()?.program;
  const copy = byId("make-editable");
  Object.assign(copy, { hidden: !program || /\.(js|glow)$/i.test(program), textContent: `Copy ${program} to edit` });
  byId("revert").hidden = !(file in drafts);
  paint();
}

/** Plays the show that is being edited. */
function selectEditedShow() {
  const show = project.form?.shows.find(({ program }) => program === file);
  if (show && selectedShow()?.program !== file) void select({ solo: show.place });
}

/**
 * @param {string} name
 * @param {[number, number] | null} [span] To select, and to scroll to.
 */
export function openFile(name, span) {
  if (name !== file) byId("editor").scrollTo(0, 0);
  file = name;
  update();
  explain(undefined);
  if (!span) return;
  area.focus({ preventScroll: true });
  area.setSelectionRange(...span);
  painted.children.item(area.value.slice(0, span[0]).split("\n").length - 1)?.scrollIntoView({ block: "nearest" });
}

/** The word at the cursor, or else the function whose arguments it is among. */
function wordAtCursor() {
  const [before, after] = [
    area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "",
    area.value.slice(area.selectionStart),
  ];
  const word = `${/\w*$/.exec(before)}${/^\w*/.exec(after)}`;
  return isBuiltIn(word) ? word : (/(\w+)\((?:[^()]|\([^()]*\))*$/.exec(before) ?? /(\w+)/.exec(before))?.[1];
}

byId("sheet").oninput = () => {
  setText(file, area.value);
  // The sheet has grown to fit, so the text area has nothing of its own to scroll.
  byId("editor").scrollBy(area.scrollLeft, area.scrollTop);
  area.scrollTo(0, 0);
  selectEditedShow();
};

// Tab is left to move the focus.
byId("sheet").onkeydown = (event) => {
  if (event.key !== "Enter" || event.isComposing) return;
  const line = area.value.slice(0, area.selectionStart).split("\n").at(-1) ?? "";
  // Only this way of inserting text can be undone.
  if (document.execCommand("insertText", false, `\n${/^\s*/.exec(line)}${line.endsWith("{") ? INDENT : ""}`))
    event.preventDefault();
};

document.addEventListener("selectionchange", () => document.activeElement === area && explain(wordAtCursor()));
chooser.onchange = () => {
  openFile(chooser.value);
  selectEditedShow();
};
byId("make-editable").onclick = () => edit({ make_editable: project.selection.solo });
byId("revert").onclick = async () => {
  const answer = await ask(`Discard your changes to ${file}?`, make("p", {}, "It goes back to how it was saved."), [
    "Keep them",
    "Discard",
  ]);
  if (answer === "Discard") discard(file);
};
fileEvents.addEventListener("change", update);
projectEvents.addEventListener("change", update);
projectEvents.addEventListener("select", () => {
  const show = selectedShow();
  openFile(show ? (show.program ?? project.file) : file);
});
