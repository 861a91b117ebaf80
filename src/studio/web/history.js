// Undo and redo, for each file. Whatever changes a file's text is a step: typing, a form, or another editor.

import { fileEvents, files, setText, textOf } from "./files.js";

/** Changes of one kind that follow one another as closely as this are one step. */
const MERGE_MS = 1000;
const MAX_STEPS = 300;

/** @typedef {{ text: string, isFromOutside: boolean }} Step */

/** `version` is the file's on the disk. @type {Map<string, { steps: Step[], at: number, kind?: string, changedAt: number, version?: string | null }>} */
const histories = new Map();
/** That of the change that is being made. @type {string | undefined} */
let presentKind;

/** @param {string} name */
function record(name) {
  const [history, text, now, version] = [
    histories.get(name),
    textOf(name),
    performance.now(),
    files.get(name)?.version,
  ];
  if (!history)
    return void histories.set(name, { steps: [{ text, isFromOutside: false }], at: 0, changedAt: now, version });
  if (history.steps[history.at].text === text) return void (history.version = version);
  const merges = presentKind !== undefined && presentKind === history.kind && now - history.changedAt < MERGE_MS;
  // The user may take the file's text some time after its version has changed.
  const isTakenOver = text === files.get(name)?.text && history.steps.every((own) => own.text !== text);
  const step = { text, isFromOutside: version !== history.version || isTakenOver };
  const steps = [...history.steps.slice(0, history.at + (merges ? 0 : 1)), step].slice(-MAX_STEPS);
  histories.set(name, { steps, at: steps.length - 1, kind: presentKind, changedAt: now, version });
}

// A file's history begins once it is there, so that no undo leads back to an empty one.
fileEvents.addEventListener("change", () =>
  files.forEach((file, name) => file.is_text && (file.version !== null || histories.has(name)) && record(name)),
);

/**
 * @param {string} name
 * @param {string} text
 * @param {string} [kind] With one, the change may join the step before it, as the moves of one slider do.
 */
export function change(name, text, kind) {
  presentKind = kind;
  setText(name, text);
  presentKind = undefined;
}

/**
 * @param {string} name
 * @param {-1 | 1} direction Back or forward.
 */
export function canTravel(name, direction) {
  const history = histories.get(name);
  return history?.steps[history.at + direction] !== undefined;
}

/**
 * Whether an undo would take back what another editor did.
 * @param {string} name
 */
export function isOutsideStep(name) {
  const history = histories.get(name);
  return history?.steps[history.at].isFromOutside ?? false;
}

/**
 * Undoes or redoes a step, if there is one.
 * @param {string} name
 * @param {-1 | 1} direction
 */
export function travel(name, direction) {
  const history = histories.get(name);
  if (!history || !canTravel(name, direction)) return;
  Object.assign(history, { at: history.at + direction, kind: undefined });
  setText(name, history.steps[history.at].text);
}

/**
 * The way that a key asks to go, if it is one for undo or redo.
 * @param {KeyboardEvent} event
 * @returns {-1 | 1 | undefined}
 */
export function directionOf({ key, ctrlKey, metaKey, shiftKey, altKey }) {
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  if (key.toLowerCase() === "z") return shiftKey ? 1 : -1;
  return key === "y" ? 1 : undefined;
}
