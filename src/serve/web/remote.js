// The page of `serve`: the shows as cards, the next rule, and word of a board that is away.

import "./dock.js";
import { jsonThenBytes } from "./api.js";
import { board, boardEvents, send } from "./board.js";
import { byId, make, refill } from "./dom.js";
import { clearFilms, filmOf, shapeCards } from "./films.js";
import { capitalized, commandInWords } from "./sentences.js";

const REFUSAL_MS = 6000;

const grid = byId("shows");
let refusalTimer = 0;

/**
 * @param {number} show
 * @returns {Promise<[Film, Uint8Array]>}
 */
async function loadFilm(show) {
  /** @type {[Film, Uint8Array]} */
  const film = await jsonThenBytes(await fetch(`api/film/${show}`));
  shapeCards(grid, film[0].layout);
  return film;
}

/**
 * @param {string} name
 * @param {number} show
 */
function card(name, show) {
  const onclick = () => send(`show ${name}`, grid);
  return make(
    "button",
    { value: name, onclick },
    filmOf(() => loadFilm(show)),
    make("span", {}, name),
  );
}

function update() {
  const { state, trouble } = board;
  const isAway = Boolean(trouble) || !state?.connected;
  byId("away").hidden = !isAway;
  byId("dock").hidden = isAway;
  byId("away-title").textContent = trouble ? "The lights cannot be reached" : "The board is away";
  byId("away-reason").textContent = trouble || `${capitalized(state?.problem ?? "")}.`;
  grid.inert = isAway;
  if (!state) return;

  document.title = byId("name").textContent = capitalized(state.name);
  const rule = isAway ? null : state.next_rule;
  byId("next-rule").hidden = !rule;
  byId("next-rule").textContent = rule && `Next: ${rule.when}, ${rule.commands.map(commandInWords).join(", ")}`;
  refill(grid, state.shows, () => {
    clearFilms();
    return state.shows.map(card);
  });
  for (const button of grid.querySelectorAll("button"))
    button.ariaPressed = String(!isAway && button.value === state.show);
  document.body.classList.toggle("is-off", !state.on);
}

boardEvents.addEventListener("change", update);
boardEvents.addEventListener("refusal", (event) => {
  const [note, reason] = [byId("refusal"), event instanceof CustomEvent ? event.detail : ""];
  Object.assign(note, { hidden: !reason, textContent: `Not done: ${reason}.` });
  clearTimeout(refusalTimer);
  refusalTimer = setTimeout(() => (note.hidden = true), REFUSAL_MS);
});
