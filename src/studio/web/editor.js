// The text editor.

import { exclusive } from "./api.js";
import { MIN_LETTERS, closeCompletions, completionTakes, isCompleting, offerCompletions } from "./completion.js";
import { ask, byId, make, refill } from "./dom.js";
import { edit } from "./edits.js";
import { discard, fileEvents, files, textOf, unsaved } from "./files.js";
import { enableFind, matches, openFind } from "./find.js";
import { explain, isBuiltIn } from "./help.js";
import { codeOf, highlight, spansOf } from "./highlight.js";
import { change, directionOf, travel } from "./history.js";
import { project, projectEvents, select, selectedProgram, selectedShow } from "./project.js";
import { isLayered } from "./shows.js";
import { bracketPair, replacementFor } from "./typing.js";

const area = byId("text", HTMLTextAreaElement);
const chooser = byId("open-file", HTMLSelectElement);
const [frame, painted] = [byId("editor"), byId("painted")];
/** Where each file was left. @type {Map<string, { span: [number, number], left: number, top: number }>} */
const bookmarks = new Map();
let file = "";
/** Tab indents once the user has begun to edit. Before that, and after Escape, it moves on through the page. */
let isEditing = false;
let paintedFrom = "";

const code = () => codeOf(area.value, file);
/** @returns {[number, number]} */
const selection = () => [area.selectionStart, area.selectionEnd];

function paint() {
  const problems = project.problems.filter((problem) => problem.file === file);
  const pair = document.activeElement === area ? bracketPair(code(), area.selectionStart) : [];
  /** @type {import("./highlight.js").Mark[]} */
  const marks = [
    ...problems.flatMap(({ span, is_error }) => (span ? [{ span, name: is_error ? "is-error" : "is-warning" }] : [])),
    ...pair.map((at) => ({ span: [at, at + 1], name: "is-paired" })),
    ...matches().map((span) => ({ span, name: span[0] === area.selectionStart ? "is-found is-current" : "is-found" })),
  ];
  const source = JSON.stringify([file, area.value, marks, project.library.reference.length]);
  if (source === paintedFrom) return;
  paintedFrom = source;
  const lines = highlight(area.value, file, (word) => file !== project.file && isBuiltIn(word), marks);
  while (painted.children.length > lines.length) painted.lastElementChild?.remove();
  for (const [index, line] of lines.entries()) {
    refill(painted.children.item(index) ?? painted.appendChild(make("div")), line, () => spansOf(line));
  }
  area.ariaInvalid = String(problems.some((problem) => problem.is_error));
}

/**
 * Selects a part of the text, and scrolls to it.
 * @param {[number, number]} span
 */
function reveal(span) {
  area.setSelectionRange(...span);
  paint();
  const line = painted.children.item(area.value.slice(0, span[0]).split("\n").length - 1);
  (line?.querySelector(".is-current") ?? line?.firstElementChild)?.scrollIntoView({ block: "nearest" });
}

function update() {
  const [names, overlay] = [[...files].filter(([, { is_text }]) => is_text).map(([name]) => name), unsaved()];
  const labels = names.map((name) => (name in overlay ? `${name} •` : name));
  refill(chooser, labels, () => names.map((value, index) => make("option", { value }, labels[index])));
  file = names.includes(file) ? file : project.file;
  chooser.value = file;
  if (area.value !== textOf(file)) {
    const cursor = area.selectionStart;
    area.value = textOf(file);
    area.setSelectionRange(cursor, cursor);
    closeCompletions();
  }
  const program = selectedProgram();
  const copy = byId("make-editable");
  Object.assign(copy, { hidden: !program || /\.(js|glow)$/i.test(program), textContent: `Copy ${program} to edit` });
  byId("revert").hidden = !(file in overlay);
  paint();
}

/** Plays a show that has the file that is being edited. */
function selectEditedShow() {
  const show = project.form?.shows.find(({ programs }) => programs.includes(file));
  if (show && !selectedShow()?.programs.includes(file)) void select({ solo: show.place }, show.programs.indexOf(file));
}

/**
 * @param {string} name
 * @param {[number, number] | null} [span] To select, and to scroll to.
 */
export function openFile(name, span) {
  const old = file;
  bookmarks.set(old, { span: selection(), left: frame.scrollLeft, top: frame.scrollTop });
  file = name;
  update();
  if (file !== old) {
    const { span: kept, left, top } = bookmarks.get(file) ?? { span: [0, 0], left: 0, top: 0 };
    area.setSelectionRange(kept[0], kept[1]);
    frame.scrollTo(left, top);
  }
  explain(undefined);
  if (!span) return;
  area.focus({ preventScroll: true });
  reveal(span);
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

/**
 * Only this way of changing the text scrolls to the cursor, as typing does.
 * @param {[number, number]} span
 * @param {string} text
 */
function type(span, text) {
  if (area.value.slice(...span) === text) return;
  area.setSelectionRange(...span);
  document.execCommand(text ? "insertText" : "delete", false, text);
}

/**
 * Undoes or redoes a step, and puts the cursor at the end of what that changed.
 * @param {-1 | 1} direction
 */
function step(direction) {
  const before = area.value;
  travel(file, direction);
  const after = area.value;
  if (after === before) return;
  let kept = 0;
  while (kept < Math.min(before.length, after.length) && before.at(-1 - kept) === after.at(-1 - kept)) kept += 1;
  reveal([after.length - kept, after.length - kept]);
}

/** @param {number} minLetters */
const complete = (minLetters) => file.toLowerCase().endsWith(".js") && offerCompletions(code(), minLetters, type);

area.addEventListener("input", (event) => {
  const { inputType, data } = /** @type {InputEvent} */ (event);
  const isLetter = inputType === "insertText" && data?.length === 1 && data !== "\n";
  isEditing = true;
  change(file, area.value, isLetter || inputType?.startsWith("deleteContent") ? inputType : undefined);
  // The sheet has grown to fit, so the text area has nothing of its own to scroll.
  frame.scrollBy(area.scrollLeft, area.scrollTop);
  area.scrollTo(0, 0);
  if (isLetter) complete(MIN_LETTERS);
  selectEditedShow();
});

// The browser's own undo, as in its menu, would replay one file's changes in another.
area.addEventListener("beforeinput", (event) => {
  if (!event.inputType.startsWith("history")) return;
  event.preventDefault();
  step(event.inputType === "historyUndo" ? -1 : 1);
});

/**
 * Gives whether the key has been dealt with.
 * @param {KeyboardEvent} event
 */
function takes(event) {
  const [{ key }, direction, isCommand] = [event, directionOf(event), event.ctrlKey || event.metaKey];
  if (event.isComposing) return false;
  if (completionTakes(event)) return true;
  if (key === "Escape" || key.startsWith("Arrow")) isEditing = key !== "Escape";
  if (key === "Tab" && !isEditing) return false;
  if (direction) step(direction);
  else if (isCommand && key === "f") openFind();
  else if (isCommand && key === " ") complete(0);
  else {
    const replacement = replacementFor(event, area.value, code, selection());
    if (!replacement) return false;
    type(replacement.span, replacement.text);
    if (replacement.selects) area.setSelectionRange(...replacement.selects);
  }
  return true;
}

area.addEventListener("keydown", (event) => void (takes(event) && event.preventDefault()));
area.onclick = () => (isEditing = true);
area.onblur = () => (isEditing = false);
document.addEventListener("selectionchange", () => {
  if (document.activeElement !== area) return;
  if (!isCompleting()) explain(wordAtCursor());
  paint();
});
enableFind(reveal, (text) => change(file, text));
chooser.onchange = () => {
  openFile(chooser.value);
  selectEditedShow();
};
byId("make-editable").onclick = exclusive(async () => {
  const show = selectedShow();
  if (show) await edit({ make_editable: { ...show.place, layer: isLayered(show) ? project.layer : undefined } });
});
byId("revert").onclick = async () => {
  const answer = await ask(`Discard your changes to ${file}?`, make("p", {}, "It goes back to how it was saved."), [
    "Keep them",
    "Discard",
  ]);
  if (answer === "Discard") discard(file);
};
fileEvents.addEventListener("change", update);
projectEvents.addEventListener("change", update);
projectEvents.addEventListener("select", () => openFile(selectedShow() ? (selectedProgram() ?? project.file) : file));
