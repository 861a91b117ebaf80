// The language's reference, which is a page of the manual, and the help for one word of it.

import { byId, make, refill } from "./dom.js";
import { project, projectEvents } from "./project.js";

/** @typedef {{ kind: "heading" | "text" | "code" | "entry", cells: string[] }} Block */

const search = byId("help-search", HTMLInputElement);
let source = "";
/** @type {Block[]} */
let blocks = [];
/** The entry that each word is first named in. @type {Map<string, Block>} */
const entries = new Map();

/**
 * @param {string} markdown
 * @returns {Block[]}
 */
function parse(markdown) {
  /** @type {(paragraph: string) => Block[]} */
  const ofParagraph = (paragraph) => {
    if (paragraph.startsWith("#")) return [{ kind: "heading", cells: [paragraph.replace(/^#+ /, "")] }];
    if (!paragraph.startsWith("|")) return paragraph.split(/^- /m).map((item) => ({ kind: "text", cells: [item] }));
    const [titles, , ...rows] = paragraph.split("\n").map((row) => row.split(/(?<!\\)\|/).slice(1, -1));
    /** @type {Block[]} */
    const table = rows.map((cells) => ({ kind: "entry", cells }));
    return [{ kind: "text", cells: [titles.join("·")] }, ...table];
  };
  return markdown.split(/^```.*\n/m).flatMap((part, index) => {
    return index % 2 ? [{ kind: "code", cells: [part] }] : part.trim().split(/\n\n+/).flatMap(ofParagraph);
  });
}

/** @param {string} markdown */
function inline(markdown) {
  const plain = markdown.replace(/\[([^\]`]+)\]\([^)]*\)/g, "$1").replaceAll("\\|", "|");
  return plain.split("`").map((part, index) => (index % 2 ? make("code", {}, part) : part));
}

/** @param {Block} block */
function element({ kind, cells }) {
  if (kind === "code") return make("pre", {}, cells[0]);
  if (kind === "entry")
    return make("div", { className: "entry" }, ...cells.map((cell) => make("div", {}, ...inline(cell))));
  return make(kind === "heading" ? "h3" : "p", {}, ...inline(cells[0]));
}

function update() {
  if (source !== project.library.reference) {
    source = project.library.reference;
    blocks = parse(source);
    entries.clear();
    for (const block of blocks.filter(({ kind }) => kind === "entry").toReversed()) {
      for (const [, word] of block.cells[0].matchAll(/(?:^|\s)`(?:a\.)?([a-z]\w*)/gi)) entries.set(word, block);
    }
  }
  const wanted = search.value.toLowerCase();
  byId("toggle-help").hidden = !source;
  refill(byId("reference"), [source.length, wanted], () =>
    blocks.filter(({ cells }) => cells.join().toLowerCase().includes(wanted)).map(element),
  );
}

/** @param {string} word */
export const isBuiltIn = (word) => entries.has(word);

export const builtInNames = () => [...entries.keys()];

/** @param {string | undefined} word */
export function explain(word) {
  const cells = entries.get(word ?? "")?.cells ?? [
    source && "Put the cursor on a built-in's name, to see what it does.",
  ];
  byId("word-help").replaceChildren(...inline(cells.join(" – ")));
}

search.oninput = update;
projectEvents.addEventListener("change", update);
byId("toggle-help").onclick = () => {
  byId("help").hidden = !byId("help").hidden;
  byId("toggle-help").ariaExpanded = String(!byId("help").hidden);
  search.focus();
};
