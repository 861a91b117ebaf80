// Colours text, and marks its problems. It knows only what words look like: the server's compilers judge them.

import { make } from "./dom.js";

/** Longer text is left plain, so that typing stays quick. */
const MAX_HIGHLIGHTED_LENGTH = 60_000;
const NUMBER = String.raw`(?<number>#[\da-f]{3,6}\b|\b\d[\w.]*%?|\.\d+)`;
const COMMON_TOKENS = String.raw`|(?<string>"[^"\n]*"|'[^'\n]*')|${NUMBER}|(?<word>[a-z_]\w*)`;
const SCRIPT = {
  tokens: new RegExp(String.raw`(?<comment>//.*|/\*[^]*?(?:\*/|$))${COMMON_TOKENS}`, "gi"),
  keywords: "var let const function export return if else for while do break continue true false".split(" "),
};
const OTHER = {
  tokens: new RegExp(String.raw`(?<comment>//.*|#(?![\da-f]{3,6}\b).*)${COMMON_TOKENS}`, "gi"),
  keywords: "forever repeat for in define let together design at to from true false".split(" "),
};

/** @typedef {[text: string, classes: string][]} Line */
/** @typedef {{ span: number[], name: string }} Mark `name` is a CSS class. */

/** @param {string} file */
const languageOf = (file) => (file.toLowerCase().endsWith(".js") ? SCRIPT : OTHER);

/**
 * A text with spaces in place of its comments and strings.
 * @param {string} text
 * @param {string} file
 */
export const codeOf = (text, file) =>
  text.replace(languageOf(file).tokens, (token, comment, string) =>
    (comment ?? string) ? token.replace(/./g, " ") : token,
  );

/**
 * @param {string} text
 * @param {string} file
 * @param {(word: string) => boolean} isBuiltIn
 * @param {Mark[]} marks
 * @returns {Line[]}
 */
export function highlight(text, file, isBuiltIn, marks) {
  const { tokens, keywords } = languageOf(file);
  /** The CSS classes of each letter. */
  const classes = Array.from({ length: text.length + 1 }, () => "");
  for (const { 0: token, index, groups = {} } of text.length > MAX_HIGHLIGHTED_LENGTH ? [] : text.matchAll(tokens)) {
    const ofWord = keywords.includes(token) ? "keyword" : isBuiltIn(token) ? "built-in" : "";
    const kind = groups.word ? ofWord : Object.keys(groups).find((name) => groups[name]);
    classes.fill(kind ?? "", index, index + token.length);
  }
  for (const { span, name } of marks) {
    for (let at = span[0]; at <= Math.min(Math.max(span[0], span[1] - 1), text.length); at++) {
      classes[at] += ` ${name}`;
    }
  }
  let start = 0;
  return text.split("\n").map((letters) => {
    /** @type {Line} */
    const line = [];
    // The space stands for the line's end, where something may be missing.
    for (const [column, letter] of `${letters} `.split("").entries()) {
      const last = line.at(-1);
      if (last?.[1] === classes[start + column]) last[0] += letter;
      else line.push([letter, classes[start + column]]);
    }
    start += letters.length + 1;
    return line;
  });
}

/** @param {Line} line */
export const spansOf = (line) => line.map(([text, className]) => make("span", { className }, text));
