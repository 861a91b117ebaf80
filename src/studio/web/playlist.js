// The list of shows: choosing, ordering, timing and removing them.

import { ask, afterClick, byId, make, refill } from "./dom.js";
import { edit, project, projectEvents, select, selectedShow } from "./project.js";

const KINDS = /** @type {const} */ (["effect", "image", "text", "sequence"]);
/** @type {Place | null} */
let dragged = null;

const list = byId("playlist");

/**
 * The list is busy meanwhile, and takes no clicks: until it is drawn again, its rows stand for the wrong places.
 * @param {object} change
 * @param {import("./project.js").Selection} next
 */
async function rearrange(change, next) {
  if (list.ariaBusy) return;
  list.ariaBusy = "true";
  await edit(change, { next });
  afterClick(() => (list.ariaBusy = null));
}

/** @param {Show} show */
function describe({ value, place }) {
  if (typeof value !== "object") return { name: String(value), kind: place.list === "text" ? "text" : "" };
  const layers = [value.layer ?? value].flat();
  const kinds = layers.map((layer) => KINDS.find((key) => key in Object(layer)));
  const name = kinds.map((kind, index) => String(kind ? layers[index][kind] : "?")).join(" + ");
  return { name, kind: value.layer ? "layers" : kinds[0] === "effect" ? "" : (kinds[0] ?? "") };
}

/**
 * @param {Place} place
 * @param {number} index
 */
async function move(place, index) {
  const part = document.activeElement?.id.split("-")[0];
  await rearrange({ move: [place, index] }, { solo: { ...place, index } });
  document.getElementById(`${part}-${place.list}-${index}`)?.focus();
}

/**
 * @param {Show} show
 * @param {string} name
 */
function timer({ place, value }, name) {
  if (typeof value !== "object") return [];
  const id = `seconds-${place.list}-${place.index}`;
  const input = make("input", { id, value: String(value.seconds ?? ""), placeholder: "∞", inputMode: "decimal" });
  Object.assign(input, {
    ariaLabel: `Seconds for ${name}`,
    title: "Seconds, or a time such as 5min; with none, it stays until the button is pressed",
  });
  input.onchange = () => edit({ set: [[place.list, place.index, "seconds"], input.value.trim() || null] });
  const unit = typeof value.seconds === "string" ? "" : "s";
  return [input, make("span", { className: "quiet", ariaHidden: "true" }, `${unit}\u00a0`)];
}

/**
 * @param {Show} show
 * @param {Show[]} all
 */
function item(show, all) {
  const [{ place }, { name, kind }] = [show, describe(show)];
  const count = all.filter((other) => other.place.list === place.list).length;
  /** @type {(part: string, sign: string, label: string, onclick: (event: MouseEvent) => unknown, disabled?: boolean) => HTMLElement} */
  const button = (part, sign, label, onclick, disabled = false) => {
    const id = `${part}-${place.list}-${place.index}`;
    return make("button", { id, className: `bare ${part}`, ariaLabel: label, title: label, onclick, disabled }, sign);
  };
  const title = button("name", name, name, () => select({ solo: place }));
  Object.assign(title, { ariaCurrent: String(show === selectedShow()), draggable: true }).append(
    make("small", {}, kind),
  );
  const next = count > 1 ? { solo: { ...place, index: Math.min(place.index, count - 2) } } : {};
  const row = make(
    "li",
    {},
    title,
    ...timer(show, name),
    button("up", "↑", `Move ${name} up`, () => move(place, place.index - 1), place.index === 0),
    button("down", "↓", `Move ${name} down`, () => move(place, place.index + 1), place.index === count - 1),
    button(
      "remove",
      "×",
      `Take ${name} off the list; no file is deleted`,
      ({ detail: clicks }) => clicks < 2 && rearrange({ remove: place }, next),
    ),
  );
  row.ondragstart = () => (dragged = place);
  row.ondragend = () => (dragged = null);
  row.ondragover = (event) => {
    if (row.classList.toggle("is-target", dragged?.list === place.list)) event.preventDefault();
  };
  row.ondragleave = () => row.classList.remove("is-target");
  row.ondrop = () => {
    row.classList.remove("is-target");
    if (dragged) void move(dragged, place.index);
  };
  return row;
}

function update() {
  const { shows = [], lists = [] } = project.form ?? {};
  refill(list, [shows, project.selection], () => shows.map((show) => item(show, shows)));
  byId("below").hidden = lists.length === 0;
  byId("controls-card").hidden = !lists.includes("show");
  byId("add-text").hidden = !lists.includes("show") && !lists.includes("text");
  byId("play-all").ariaPressed = String(!project.selection.solo && !project.selection.built_in);
  const empty = shows.length === 0 ? "With nothing listed, the built-in shows play. " : "";
  byId("playlist-hint").textContent = shows.length < 3 ? `${empty}Drop a file anywhere on this page to add it.` : "";
}

projectEvents.addEventListener("change", () => afterClick(update));

byId("play-all").onclick = () => select({});
byId("add-text").onclick = async () => {
  const input = make("input", { ariaLabel: "Text", placeholder: "Hello!" });
  if ((await ask("What should it say?", input, ["Add", "Cancel"])) === "Add" && input.value)
    await edit({ add_text: input.value });
};
