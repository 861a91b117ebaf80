// A list whose rows can be chosen, moved and removed: the playlist, or a show's layers.

import { afterClick, make } from "./dom.js";

/**
 * @typedef {object} Row
 * @property {string} list Rows move only among those of the same list.
 * @property {number} index
 * @property {number} count
 * @property {string} name
 * @property {string} note
 * @property {boolean} isChosen
 * @property {1 | -1} downward What a step down the page adds to an index.
 * @property {() => unknown} choose
 * @property {(from: number, to: number) => Promise<unknown>} move
 * @property {(() => Promise<unknown>) | null} remove
 * @property {string} removal What removing it is called.
 */

/** @type {Row | null} */
let dragged = null;

/**
 * The list is busy meanwhile, and takes no clicks: until it is drawn again, its rows stand for the wrong places.
 * @param {HTMLElement} list
 * @param {() => Promise<unknown>} work
 */
async function rearrange(list, work) {
  if (list.ariaBusy) return;
  list.ariaBusy = "true";
  await work();
  afterClick(() => (list.ariaBusy = null));
}

/**
 * @param {HTMLElement} list
 * @param {Row} row
 * @param {Node[]} extras They stand between its name and its buttons.
 */
export function rowOf(list, row, extras) {
  const { index, name, downward } = row;
  /** @type {(part: string, sign: string, label: string, onclick: (event: MouseEvent) => unknown, disabled?: boolean) => HTMLElement} */
  const button = (part, sign, label, onclick, disabled = false) => {
    const id = `${part}-${row.list}-${index}`;
    return make("button", { id, className: `bare ${part}`, ariaLabel: label, title: label, onclick, disabled }, sign);
  };
  /** @type {(from: number, to: number) => Promise<void>} */
  const move = async (from, to) => {
    const part = document.activeElement?.id.split("-")[0];
    await rearrange(list, () => row.move(from, to));
    document.getElementById(`${part}-${row.list}-${to}`)?.focus();
  };
  /** @type {(way: string, sign: string, to: number) => HTMLElement} */
  const arrow = (way, sign, to) =>
    button(way, sign, `Move ${name} ${way}`, () => move(index, to), to < 0 || to >= row.count);
  const title = Object.assign(button("name", name, name, row.choose), {
    ariaCurrent: String(row.isChosen),
    draggable: true,
  });
  title.append(make("small", {}, row.note));
  const { remove } = row;
  const item = make(
    "li",
    {},
    title,
    ...extras,
    arrow("up", "↑", index - downward),
    arrow("down", "↓", index + downward),
    button(
      "remove",
      "×",
      row.removal,
      ({ detail: clicks }) => clicks < 2 && remove && rearrange(list, remove),
      !remove,
    ),
  );
  item.ondragstart = () => (dragged = row);
  item.ondragend = () => (dragged = null);
  item.ondragover = (event) => {
    if (item.classList.toggle("is-target", dragged?.list === row.list)) event.preventDefault();
  };
  item.ondragleave = () => item.classList.remove("is-target");
  item.ondrop = () => {
    item.classList.remove("is-target");
    if (dragged) void move(dragged.index, index);
  };
  return item;
}

/**
 * Scrolls a list, but not the page, until a row is in sight.
 * @param {HTMLElement} list
 * @param {Element | null | undefined} row
 */
export function reveal(list, row) {
  if (!row) return;
  const [frame, own] = [list.getBoundingClientRect(), row.getBoundingClientRect()];
  list.scrollTop += Math.min(own.top - frame.top, 0) + Math.max(own.bottom - frame.bottom, 0);
}
