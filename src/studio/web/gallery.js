// The built-in shows: finding one, trying it, and adding it.

import { callForBytes, exclusive } from "./api.js";
import { byId, chooser, make, refill } from "./dom.js";
import { edit } from "./edits.js";
import { unsaved } from "./files.js";
import { clearFilms, filmOf, playFilmsOn, shapeCards } from "./films.js";
import { segmentOptions } from "./layers.js";
import { playerEvents, view } from "./player.js";
import { project, projectEvents, select, showAt } from "./project.js";
import { describe } from "./shows.js";
import { ARROWS } from "./viewpoint.js";

const grid = byId("cards");
const search = byId("gallery-search", HTMLInputElement);
/** Only shows with this tag are listed, unless it is empty. */
let tag = "";
/** Where what is added is to play. */
let segment = "";

const cards = () => [...grid.querySelectorAll("button")];
const hasLayers = () => project.form?.lists.includes("show") ?? false;

/**
 * The gallery is one stop for Tab, and the arrow keys move within it.
 * @param {HTMLElement | undefined} stop
 */
const setTabStop = (stop) => cards().forEach((own) => (own.tabIndex = own === stop ? 0 : -1));

/** @param {Library["built_ins"][number]} show */
function card({ name, summary }) {
  const onclick = () => select({ built_in: name, trial: hasLayers() ? {} : undefined });
  const button = make("button", { id: `try-${name}`, ariaLabel: `Try ${name}`, title: summary, onclick });
  button.append(
    filmOf(() => loadFilm(name)),
    make("b", {}, name),
    make("small", {}, summary),
  );
  button.onfocus = () => setTabStop(button);
  return button;
}

/** @param {string} text */
const searchable = (text) => text.toLowerCase().replaceAll("colour", "color").replaceAll("gray", "grey");

function filter() {
  const [words, all] = [searchable(search.value).split(/\s+/), cards()];
  project.library.built_ins.forEach(({ name, summary, tags, controls }, index) => {
    // An effect with a picker can have any colour.
    const colors = controls.some(({ kind }) => kind.endsWith("Picker"))
      ? ["colors", ...Object.keys(project.library.colors)]
      : [];
    const text = searchable([name, summary, ...tags, ...controls.map((control) => control.name), ...colors].join(" "));
    all[index].hidden = !words.every((word) => text.includes(word)) || (tag !== "" && !tags.includes(tag));
  });
  const shown = all.filter(({ hidden }) => !hidden);
  setTabStop(shown.find(({ tabIndex }) => tabIndex === 0) ?? shown[0]);
  byId("no-cards").hidden = shown.length > 0;
}

grid.addEventListener("keydown", (event) => {
  const [arrow, shown] = [ARROWS[event.key], cards().filter(({ hidden }) => !hidden)];
  if (!arrow) return;
  event.preventDefault();
  const columns = shown.filter(({ offsetTop }) => offsetTop === shown[0].offsetTop).length;
  shown[shown.findIndex((own) => own === event.target) + arrow[0] + arrow[1] * columns]?.focus();
});

/** Adds the show that is being tried, with the values that its controls have been given. */
export const addTried = exclusive(
  async (/** @type {{ copied?: boolean, onto?: Place }} */ { copied = false, onto }) => {
    const { built_in: name, trial } = project.selection;
    if (name === undefined) return;
    // On all the LEDs, a layer that covered would hide the whole show.
    const extra = { ...trial, segment: segment || undefined, blend: onto && !segment ? "add" : undefined };
    segment = "";
    await edit({ add_built_in: { name, copied } }, { onto, extra });
  },
);

/**
 * Opens the gallery, to choose an effect for a segment.
 * @param {string} name
 */
export function offerOn(name) {
  segment = name;
  update();
  byId("tab-gallery").click();
  search.focus();
}

function update() {
  const [shows, { built_in: tried }, under] = [
    project.library.built_ins,
    project.selection,
    showAt(project.lastChosen),
  ];
  byId("tab-gallery").hidden = shows.length === 0;
  const isNew = refill(grid, project.form?.design, () => {
    clearFilms();
    return shows.map(card);
  });
  if (isNew) filter();
  for (const { name } of shows) byId(`try-${name}`).ariaPressed = String(name === tried);
  byId("tags").hidden = !hasLayers();
  byId("tried").textContent = tried ?? "Click an effect to try it on your LEDs.";
  byId("tried").classList.toggle("quiet", !tried);
  for (const id of ["add-show", "add-copy"]) byId(id).hidden = !tried;
  byId("add-as-layer").hidden = !tried || !hasLayers() || !under;
  byId("add-as-layer").title = under ? `Put it over ${describe(under).name}` : "";
  const options = segmentOptions();
  if (options.every(([name]) => name !== segment)) segment = "";
  refill(byId("add-where"), [options, segment], () => {
    const where = Object.assign(
      chooser(options, segment, (name) => (segment = name)),
      { id: "add-segment", ariaLabel: "Segment" },
    );
    return options.length > 1 ? [where] : [];
  });
}

const tagButtons = [...byId("tags").querySelectorAll("button")];
for (const button of tagButtons) {
  button.onclick = () => {
    tag = tag === button.value ? "" : button.value;
    for (const other of tagButtons) other.ariaPressed = String(other.value === tag);
    filter();
  };
}
search.oninput = filter;
byId("tabs").addEventListener("tabchange", () => {
  if (!byId("gallery").hidden || !search.value) return;
  search.value = "";
  filter();
});
byId("add-show").onclick = () => addTried({});
byId("add-as-layer").onclick = () => addTried({ onto: project.lastChosen });
byId("add-copy").onclick = async () => {
  await addTried({ copied: true });
  byId("tab-code").click();
};
projectEvents.addEventListener("change", update);

/** @param {string} name */
function loadFilm(name) {
  /** @param {Overlay} overlay */
  const ask = (overlay) => callForBytes("film", { design: project.form?.design ?? "", name, overlay });
  // Unsaved text that the server refuses has its message in the list of problems.
  return ask(unsaved()).catch(() => ask({}));
}

playerEvents.addEventListener("stage", () => {
  const { layout, listens } = view().stage ?? {};
  shapeCards(grid, layout);
  playFilmsOn(JSON.stringify([layout?.size, layout?.places.length, layout?.places.at(1), listens]));
});
