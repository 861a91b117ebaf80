// The project's files as they are on the disk, and the unsaved text that this browser keeps for them.

import { call, complain, queue } from "./api.js";
import { ask, make } from "./dom.js";

/** @typedef {{ text: string, base: string | null }} Draft `base` is the version that it was made from. */

const WATCH_MS = 500;

/** @type {Map<string, ListedFile>} */
export const files = new Map();
/** @type {Map<string, Draft>} */
const drafts = new Map();
/** Fires `change` when any file's text or state does. */
export const fileEvents = new EventTarget();
/** A list that is read during a save would look like a change from outside. */
const inTurn = queue();
/** For each file, the version that the user has been asked about. @type {Map<string, string | null>} */
const asked = new Map();
let storagePrefix = "";
let isKept = true;

const announce = () => fileEvents.dispatchEvent(new Event("change"));

/** @param {string} name */
export const textOf = (name) => drafts.get(name)?.text ?? files.get(name)?.text ?? "";

/** @returns {Record<string, string>} */
export const unsaved = () =>
  Object.fromEntries([...drafts].filter(([name]) => files.get(name)?.is_text).map(([name, { text }]) => [name, text]));

/**
 * @param {string} name
 * @param {Draft | null} draft
 */
function keep(name, draft) {
  if (draft) drafts.set(name, draft);
  else drafts.delete(name);
  try {
    if (draft) localStorage.setItem(storagePrefix + name, JSON.stringify(draft));
    else localStorage.removeItem(storagePrefix + name);
  } catch {
    isKept = false;
  }
}

function recall() {
  drafts.clear();
  try {
    for (const [key, stored] of Object.entries(localStorage)) {
      if (key.startsWith(storagePrefix)) drafts.set(key.slice(storagePrefix.length), JSON.parse(stored));
    }
  } catch {
    isKept = false;
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function setText(name, text) {
  const file = files.get(name);
  const { base } = drafts.get(name) ?? { base: file?.version ?? null };
  keep(name, text === file?.text ? null : { text, base });
  announce();
}

/** @param {string} name */
export function discard(name) {
  keep(name, null);
  announce();
}

/**
 * Gives whether the file and its draft now agree.
 * @param {string} name
 * @returns {Promise<boolean>}
 */
async function settleClash(name) {
  const version = files.get(name)?.version ?? null;
  asked.set(name, version);
  const [both, mine, theirs] = ["Keep both", "Keep mine", "Take the file's"];
  const advice = `You have unsaved changes to it here. “${both}” saves yours, and keeps the other beside it, with “.kept” in its name.`;
  const title = `${name} was ${version === null ? "removed" : "changed"} outside the studio`;
  const answer = await ask(title, make("p", {}, advice), [both, mine, theirs]);
  if (answer === theirs) discard(name);
  if (answer === theirs || !answer) return answer === theirs;
  keep(name, { text: textOf(name), base: version });
  return save(name, answer === both);
}

/**
 * Gives whether it is saved.
 * @param {string} name
 * @param {boolean} keepsCopy
 * @returns {Promise<boolean>}
 */
export async function save(name, keepsCopy = false) {
  const isSaved = await inTurn(async () => {
    const draft = drafts.get(name);
    if (!draft) return true;
    const saved = await call("save", { name, ...draft, keeps_copy: keepsCopy });
    if ("clash" in saved) {
      files.set(name, saved.clash);
      return false;
    }
    // More may have been typed meanwhile.
    const text = textOf(name);
    files.set(name, { version: saved.version, is_text: true, text: draft.text });
    keep(name, text === draft.text ? null : { text, base: saved.version });
    return true;
  });
  announce();
  return isSaved || settleClash(name);
}

export async function saveAll() {
  return (await Promise.all(Object.keys(unsaved()).map((name) => save(name)))).every(Boolean);
}

/** Takes in whatever has changed on the disk. */
export function look() {
  return inTurn(async () => {
    const known = [...files].filter(([, file]) => file.version !== null).map(([name, file]) => [name, file.version]);
    const listed = Object.entries(await call("files", Object.fromEntries(known)));
    const changed = listed.filter(([name, file]) => files.get(name)?.version !== file.version);
    for (const [name, file] of changed) {
      files.set(name, file);
      const draft = drafts.get(name);
      if (draft?.text === file.text) keep(name, null);
      else if (draft && draft.base !== file.version && asked.get(name) !== file.version)
        settleClash(name).catch(complain);
    }
    if (changed.length > 0) announce();
  });
}

/**
 * Unsaved text for a file that the project no longer names.
 * @param {string} name
 */
async function rescue(name) {
  const text = make("div", {}, make("p", {}, "The project no longer has that file."), make("pre", {}, textOf(name)));
  const [download, later, forget] = ["Download them", "Ask me later", "Discard them"];
  const answer = await ask(`You had unsaved changes to ${name}`, text, [download, later, forget]);
  if (answer === download) make("a", { href: URL.createObjectURL(new Blob([textOf(name)])), download: name }).click();
  if (answer === forget) discard(name);
}

/** @param {string} identity Tells this project from any other that has had the same port. */
export async function watchFiles(identity) {
  storagePrefix = `${identity}\n`;
  recall();
  addEventListener("storage", () => {
    recall();
    announce();
  });
  addEventListener("beforeunload", (event) => !isKept && drafts.size > 0 && event.preventDefault());
  const again = () => setTimeout(() => look().catch(complain).finally(again), WATCH_MS);
  await look();
  again();
  for (const name of drafts.keys()) if (!files.get(name)?.is_text) void rescue(name);
}
