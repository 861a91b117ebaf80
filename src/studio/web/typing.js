// What a code editor does beyond taking letters: indenting, and pairing brackets.

export const INDENT = "  ";
const [OPENING, CLOSING] = ["([{", ")]}"];

/** @typedef {{ span: [number, number], text: string, selects?: [number, number] }} Replacement */

/** @type {(text: string, at: number) => number} */
export const lineStart = (text, at) => (at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1);
/** @type {(text: string, at: number) => string} */
const indentAt = (text, at) => /^[ \t]*/.exec(text.slice(lineStart(text, at), at))?.[0] ?? "";

/**
 * The bracket that is still open when going one way from a place, or -1.
 * @param {string} code With its comments and strings blanked out.
 * @param {number} from
 * @param {1 | -1} direction
 */
function unmatched(code, from, direction) {
  const [deeper, shallower] = direction > 0 ? [OPENING, CLOSING] : [CLOSING, OPENING];
  for (let [at, depth] = [from, 0]; at >= 0 && at < code.length; at += direction) {
    if (deeper.includes(code[at])) depth += 1;
    else if (shallower.includes(code[at]) && depth-- === 0) return at;
  }
  return -1;
}

/**
 * The bracket beside the cursor and its partner; or none.
 * @param {string} code
 * @param {number} cursor
 */
export function bracketPair(code, cursor) {
  const at = [cursor - 1, cursor].find((own) => code[own] && (OPENING + CLOSING).includes(code[own]));
  if (at === undefined) return [];
  const direction = OPENING.includes(code[at]) ? 1 : -1;
  const pair = [at, unmatched(code, at + direction, direction)].toSorted((a, b) => a - b);
  return pair[0] >= 0 && OPENING.indexOf(code[pair[0]]) === CLOSING.indexOf(code[pair[1]]) ? pair : [];
}

/**
 * Moves the selected lines in or out.
 * @param {string} text
 * @param {[number, number]} selection
 * @param {boolean} isOutward
 * @returns {Replacement}
 */
function shifted(text, [start, end], isOutward) {
  const first = lineStart(text, start);
  const last = `${text}\n`.indexOf("\n", end > start && text[end - 1] === "\n" ? end - 1 : end);
  const shift = (/** @type {string} */ line) => (isOutward ? line.replace(/^( {1,2}|\t)/, "") : line && INDENT + line);
  const lines = text.slice(first, last).split("\n").map(shift).join("\n");
  const cursor = Math.max(first, start + lines.length - (last - first));
  return {
    span: [first, last],
    text: lines,
    selects: start === end ? [cursor, cursor] : [first, first + lines.length],
  };
}

/**
 * What a key does to the text, if that is more than the browser would do.
 * @param {KeyboardEvent} event
 * @param {string} text
 * @param {() => string} code Gives the text with its comments and strings blanked out.
 * @param {[number, number]} span The selection.
 * @returns {Replacement | undefined}
 */
export function replacementFor({ key, shiftKey, ctrlKey, metaKey, altKey }, text, code, span) {
  const [start, end] = span;
  const [first, indent] = [lineStart(text, start), indentAt(text, start)];
  // Some keyboards have their brackets under Ctrl and Alt together.
  if ((ctrlKey || metaKey) && !altKey) return ["[", "]"].includes(key) ? shifted(text, span, key === "[") : undefined;
  if (key === "Tab") return shiftKey || start < end ? shifted(text, span, shiftKey) : { span, text: INDENT };
  if (key === "Enter") {
    const opened = OPENING.indexOf(code().slice(first, start).trimEnd().at(-1) ?? " ");
    const line = `\n${indent}${opened < 0 ? "" : INDENT}`;
    const rest = opened >= 0 && text[end] === CLOSING[opened] ? `\n${indent}` : "";
    return { span, text: line + rest, selects: [start + line.length, start + line.length] };
  }
  if (key.length !== 1 || !CLOSING.includes(key) || first + indent.length !== start) return undefined;
  const opening = unmatched(code(), start - 1, -1);
  return opening < 0 ? undefined : { span: [first, end], text: indentAt(text, opening) + key };
}
