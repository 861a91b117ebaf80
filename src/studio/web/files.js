// The project's files as they are on the disk, and the unsaved text that this browser keeps for them.

import { call, showError, queue } from "./api.js";
import { ask, askAside, make } from "./dom.js";

/** @typedef {{ text: string, base: string | null }} Unsaved `base` is the version that it was made from. */

const POLL_INTERVAL_MS = 500;

/** @type {Map<string, ListedFile>} */
export const files = new Map();
/** @type {Map<string, Unsaved>} */
const overlay = new Map();
/** Fires `change` when any file's text or state does. */
export const fileEvents = new EventTarget();
/** Polls and saves take turns, since a poll during a save would look like a change from outside. */
const enqueue = queue();
/** For each file, the version that the user has been asked about. @type {Map<string, string | null>} */
const asked = new Map();
/** The questions about those that are still open. @type {Map<string, Promise<string>>} */
const questions = new Map();
/** The disk may already have this file's new text, so a return to its old text is a change too. */
let beingSaved = "";
let storagePrefix = "";
let isStorageWorking = true;

const emitChange = () => fileEvents.dispatchEvent(new Event("change"));

/** @param {string} name */
export const textOf = (name) => overlay.get(name)?.text ?? files.get(name)?.text ?? "";

/** Changes whenever any file does, saved or not. */
export const contentKey = () =>
  JSON.stringify([...files].map(([name, file]) => (file.is_text ? textOf(name) : file.version)));

/** @returns {Record<string, string>} */
export const unsaved = () =>
  Object.fromEntries([...overlay].filter(([name]) => files.get(name)?.is_text).map(([name, { text }]) => [name, text]));

/**
 * @param {string} name
 * @param {Unsaved | null} edited
 */
function storeUnsaved(name, edited) {
  if (edited) overlay.set(name, edited);
  else overlay.delete(name);
  try {
    if (edited) localStorage.setItem(storagePrefix + name, JSON.stringify(edited));
    else localStorage.removeItem(storagePrefix + name);
  } catch {
    isStorageWorking = false;
  }
}

function loadOverlay() {
  overlay.clear();
  try {
    for (const [key, stored] of Object.entries(localStorage)) {
      if (key.startsWith(storagePrefix)) overlay.set(key.slice(storagePrefix.length), JSON.parse(stored));
    }
  } catch {
    isStorageWorking = false;
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function setText(name, text) {
  const file = files.get(name);
  const { base } = overlay.get(name) ?? { base: file?.version ?? null };
  storeUnsaved(name, text === file?.text && name !== beingSaved ? null : { text, base });
  emitChange();
}

/** @param {string} name */
export function discard(name) {
  storeUnsaved(name, null);
  emitChange();
}

/**
 * Asks what to do about a file that changed on the disk while it had unsaved text. Gives whether the two now agree.
 * @param {string} name
 * @returns {Promise<boolean>}
 */
async function resolveConflict(name) {
  const open = questions.get(name);
  if (open) return open.then(() => false);
  const version = files.get(name)?.version ?? null;
  asked.set(name, version);
  const [both, mine, theirs] = ["Keep both", "Keep mine", "Take the file's"];
  const advice = `You have unsaved changes to it here. “${both}” saves yours, and keeps the other beside it, with “.kept” in its name.`;
  const title = `${name} was ${version === null ? "removed" : "changed"} outside the studio`;
  questions.set(name, askAside(title, make("p", {}, advice), [both, mine, theirs, "Later"]));
  const answer = await questions.get(name);
  questions.delete(name);
  if (answer === theirs) discard(name);
  if (answer !== both && answer !== mine) return answer === theirs;
  storeUnsaved(name, { text: textOf(name), base: version });
  return save(name, answer === both);
}

/**
 * Saves a file's unsaved text, and gives whether that succeeded.
 * @param {string} name
 * @param {boolean} keepsCopy
 * @returns {Promise<boolean>}
 */
export async function save(name, keepsCopy = false) {
  const isSaved = await enqueue(async () => {
    const edited = overlay.get(name);
    if (!edited) return true;
    beingSaved = name;
    const saved = await call("save", { name, ...edited, keeps_copy: keepsCopy }).finally(() => (beingSaved = ""));
    if ("clash" in saved) {
      files.set(name, saved.clash);
      return false;
    }
    // More may have been typed meanwhile.
    const text = textOf(name);
    files.set(name, { version: saved.version, is_text: true, text: edited.text });
    storeUnsaved(name, text === edited.text ? null : { text, base: saved.version });
    return true;
  });
  emitChange();
  return isSaved || resolveConflict(name);
}

export async function saveAll() {
  return (await Promise.all(Object.keys(unsaved()).map((name) => save(name)))).every(Boolean);
}

/** Takes in whatever has changed on the disk. */
export function pollFiles() {
  return enqueue(async () => {
    const known = [...files].filter(([, file]) => file.version !== null).map(([name, file]) => [name, file.version]);
    const listed = Object.entries(await call("files", Object.fromEntries(known)));
    const changed = listed.filter(([name, file]) => files.get(name)?.version !== file.version);
    for (const [name, file] of changed) {
      files.set(name, file);
      const edited = overlay.get(name);
      if (edited?.text === file.text) storeUnsaved(name, null);
      else if (edited && edited.base !== file.version && asked.get(name) !== file.version)
        resolveConflict(name).catch(showError);
    }
    if (changed.length > 0) emitChange();
  });
}

/**
 * Asks what to do with unsaved text for a file that the project no longer names.
 * @param {string} name
 */
async function offerOrphanedText(name) {
  const text = make("div", {}, make("p", {}, "The project no longer has that file."), make("pre", {}, textOf(name)));
  const [download, later, forget] = ["Download them", "Ask me later", "Discard them"];
  const answer = await ask(`You had unsaved changes to ${name}`, text, [download, later, forget]);
  if (answer === download) make("a", { href: URL.createObjectURL(new Blob([textOf(name)])), download: name }).click();
  if (answer === forget) discard(name);
}

/** @param {string} projectPath Tells this project from any other that has had the same port. */
export async function watchFiles(projectPath) {
  storagePrefix = `${projectPath}\n`;
  loadOverlay();
  addEventListener("storage", () => {
    loadOverlay();
    emitChange();
  });
  addEventListener("beforeunload", (event) => !isStorageWorking && overlay.size > 0 && event.preventDefault());
  const scheduleNextPoll = () =>
    setTimeout(() => pollFiles().catch(showError).finally(scheduleNextPoll), POLL_INTERVAL_MS);
  await pollFiles();
  scheduleNextPoll();
  for (const name of overlay.keys()) if (!files.get(name)?.is_text) void offerOrphanedText(name);
}
