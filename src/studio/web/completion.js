// The list of built-ins that begin like the word at the cursor.

import { byId, make } from "./dom.js";
import { builtInNames, explain } from "./help.js";
import { lineStart } from "./typing.js";

/** It opens by itself from this many letters on. */
export const MIN_LETTERS = 2;
const MAX_OFFERS = 8;
/** A line that ends in a new name: after its keyword, in a list of variables, or among a function's parameters. */
const DECLARING =
  /\b(?:(?:var|let|const)\s+(?:(?:[^()[\]]|\([^()]*\)|\[[^\]]*\])*,\s*)?|function\s+|function\s*\w*\s*\((?:[^()]*,)?\s*)\w+$/;

const area = byId("text", HTMLTextAreaElement);
const list = byId("completions");
/** @type {{ words: string[], chosen: number, span: [number, number], accept: (span: [number, number], word: string) => void } | null} */
let offer = null;

export const isCompleting = () => offer !== null;

export function closeCompletions() {
  [offer, list.hidden] = [null, true];
  area.removeAttribute("aria-activedescendant");
}

/** @param {string} word */
function take(word) {
  const taken = offer;
  taken?.accept(taken.span, word);
  closeCompletions();
}

/** @param {number} chosen */
function choose(chosen) {
  if (!offer) return;
  offer.chosen = chosen;
  const option = (/** @type {string} */ word, /** @type {number} */ index) =>
    make(
      "li",
      { id: `completion-${index}`, role: "option", ariaSelected: String(index === chosen), onclick: () => take(word) },
      word,
    );
  list.replaceChildren(...offer.words.map(option));
  area.setAttribute("aria-activedescendant", `completion-${chosen}`);
  explain(offer.words[chosen]);
}

/**
 * @param {string} code The text, with its comments and strings blanked out.
 * @param {number} minLetters
 * @param {(span: [number, number], word: string) => void} accept
 */
export function offerCompletions(code, minLetters, accept) {
  const [end, names] = [area.selectionStart, builtInNames()];
  const line = code.slice(lineStart(code, end), end);
  const begun = /\w*$/.exec(line)?.[0] ?? "";
  const words = names.filter((name) => name.toLowerCase().startsWith(begun.toLowerCase())).toSorted();
  // A word that is whole needs no list. Nor does one of the effect's own, which stands elsewhere too or is being declared.
  const isOwn = code.split(/\W+/).filter((word) => word === begun).length > 1 || DECLARING.test(line);
  const isKnown = names.includes(begun) || isOwn;
  if (begun.length < minLetters || words.length === 0 || (isKnown && minLetters > 0)) return closeCompletions();
  offer = { words: words.slice(0, MAX_OFFERS), chosen: 0, span: [end - begun.length, end], accept };
  list.style.setProperty("--column", String(line.length - begun.length));
  list.style.setProperty("--line-number", String(code.slice(0, end).split("\n").length));
  list.hidden = false;
  choose(0);
}

/**
 * Gives whether the key was the list's.
 * @param {KeyboardEvent} event
 */
export function completionTakes({ key }) {
  if (!offer) return false;
  const [step, count] = [{ ArrowUp: -1, ArrowDown: 1 }[key], offer.words.length];
  if (step) choose((offer.chosen + step + count) % count);
  else if (key === "Enter" || key === "Tab") take(offer.words[offer.chosen]);
  else closeCompletions();
  return step !== undefined || ["Enter", "Tab", "Escape"].includes(key);
}

// A click on the list must leave the cursor in the text.
list.addEventListener("mousedown", (event) => event.preventDefault());
for (const leaving of ["blur", "pointerdown"]) area.addEventListener(leaving, closeCompletions);
