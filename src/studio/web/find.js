// Finding and replacing in the editor's text.

import { byId } from "./dom.js";

/** More than these are not marked, so that typing stays quick. */
const MAX_MATCHES = 2000;

const area = byId("text", HTMLTextAreaElement);
const [wanted, replacement] = ["find-text", "replace-text"].map((id) => byId(id, HTMLInputElement));
const bar = byId("find");

/** Capitals matter only if the search has one. */
const pattern = () =>
  new RegExp(wanted.value.replace(/[^\w\s]/g, "\\$&"), wanted.value === wanted.value.toLowerCase() ? "gi" : "g");

/** @returns {[number, number][]} */
export function matches() {
  const found = bar.hidden || !wanted.value ? [] : [...area.value.matchAll(pattern())];
  const count = wanted.value ? `${found.length} found` : "";
  if (byId("find-count").textContent !== count) byId("find-count").textContent = count;
  return found.slice(0, MAX_MATCHES).map(({ index, 0: text }) => [index, index + text.length]);
}

export function openFind() {
  const selected = area.value.slice(area.selectionStart, area.selectionEnd);
  if (selected && !selected.includes("\n")) wanted.value = selected;
  bar.hidden = false;
  wanted.focus();
  wanted.select();
}

/**
 * @param {(span: [number, number]) => void} reveal Selects a part of the text, and scrolls to it.
 * @param {(text: string) => void} rewrite
 */
export function enableFind(reveal, rewrite) {
  /** @type {(from: number, isBackward?: boolean) => void} */
  const go = (from, isBackward = false) => {
    const all = matches();
    const next = isBackward
      ? (all.findLast(([start]) => start < from) ?? all.at(-1))
      : (all.find(([start]) => start >= from) ?? all[0]);
    reveal(next ?? [area.selectionStart, area.selectionStart]);
  };
  const close = () => {
    bar.hidden = true;
    reveal([area.selectionStart, area.selectionEnd]);
    area.focus();
  };
  wanted.oninput = () => go(area.selectionStart);
  wanted.onkeydown = ({ key, shiftKey }) => {
    if (key === "Enter") go(shiftKey ? area.selectionStart : area.selectionEnd, shiftKey);
  };
  bar.onkeydown = ({ key }) => void (key === "Escape" && close());
  byId("find-close").onclick = close;
  byId("toggle-find").onclick = () => (bar.hidden ? openFind() : close());
  byId("find-next").onclick = () => go(area.selectionEnd);
  byId("replace-all").onclick = () => wanted.value && rewrite(area.value.replace(pattern(), () => replacement.value));
}
