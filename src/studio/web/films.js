// The gallery's short films. Each is fetched, and plays, only while it is in sight.

import { callForBytes, queue, showError } from "./api.js";
import { byId, make, prefersReducedMotion } from "./dom.js";
import { unsaved } from "./files.js";
import { Lights } from "./lights.js";
import { playerEvents, view } from "./player.js";
import { project } from "./project.js";

/**
 * @typedef {object} Card
 * @property {string} name
 * @property {Lights} lights
 * @property {boolean} isInSight
 * @property {string} [leds] Those that its film has been asked for on.
 * @property {[Film, Uint8Array]} [film]
 * @property {number} [frame]
 */

const CARD_MARGIN = 0.04;
const CARD_GLOW_CELLS = 32;
/** A card's width over its height is the LEDs', within these. */
const [MIN_SHAPE, MAX_SHAPE] = [4 / 3, 2.5];

/** @type {Map<Element, Card>} */
const cards = new Map();
/** Films are fetched one at a time, which leaves the browser's other connections to the lights. */
const enqueue = queue();
/** Stands for the project's LEDs, which the films are on. */
let leds = "";

/** @param {Card} card */
async function fetchFilm(card) {
  if (!card.isInSight || card.leds === leds) return;
  card.leds = leds;
  /** @param {Overlay} overlay */
  const ask = (overlay) => callForBytes("film", { design: project.form?.design ?? "", name: card.name, overlay });
  // Unsaved text that the server refuses has its message in the list of problems.
  const film = await ask(unsaved()).catch(() => ask({}));
  Object.assign(card, { film, frame: undefined });
}

const fetchFilms = () => cards.forEach((card) => card.isInSight && enqueue(() => fetchFilm(card)).catch(showError));

const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes)
    Object.assign(cards.get(target) ?? {}, { isInSight: isIntersecting, frame: undefined });
  fetchFilms();
});

/** @param {number} now */
function tick(now) {
  requestAnimationFrame(tick);
  for (const [index, card] of [...cards.values()].entries()) {
    if (!card.isInSight || !card.film) continue;
    const [{ layout, frame_ms }, bytes] = card.film;
    const size = 3 * layout.places.length;
    const frames = bytes.length / size;
    // The cards take turns, so that the work is spread over the screen's frames.
    const frame = Math.floor(prefersReducedMotion.matches ? frames / 3 : now / frame_ms + index / 3) % frames;
    if (frame !== card.frame) card.lights.draw(layout, bytes.subarray(frame * size, (frame + 1) * size));
    card.frame = frame;
  }
}

/**
 * A canvas that plays a built-in show.
 * @param {string} name
 */
export function filmOf(name) {
  const canvas = make("canvas");
  cards.set(canvas, { name, lights: new Lights(canvas, CARD_MARGIN, CARD_GLOW_CELLS), isInSight: false });
  observer.observe(canvas);
  return canvas;
}

export function clearFilms() {
  observer.disconnect();
  cards.clear();
}

playerEvents.addEventListener("stage", () => {
  const { layout, listens } = view().stage ?? {};
  const shape = layout ? Math.max(MIN_SHAPE, Math.min(layout.size[0] / layout.size[1], MAX_SHAPE)) : MIN_SHAPE;
  byId("cards").style.setProperty("--card-shape", String(shape));
  leds = JSON.stringify([layout?.size, layout?.places.length, layout?.places.at(1), listens]);
  fetchFilms();
});
requestAnimationFrame(tick);
