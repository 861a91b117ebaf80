// Short films of shows, on cards. Each is fetched, and plays, only while it is in sight.

import { queue, showError } from "./api.js";
import { make, prefersReducedMotion } from "./dom.js";
import { Lights } from "./lights.js";

/**
 * @typedef {object} Card
 * @property {() => Promise<[Film, Uint8Array]>} load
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
  const film = await card.load();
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
 * A canvas that plays a film.
 * @param {Card["load"]} load
 */
export function filmOf(load) {
  const canvas = make("canvas");
  cards.set(canvas, { load, lights: new Lights(canvas, CARD_MARGIN, CARD_GLOW_CELLS), isInSight: false });
  observer.observe(canvas);
  return canvas;
}

export function clearFilms() {
  observer.disconnect();
  cards.clear();
}

/**
 * Gives the cards in an element the shape of some LEDs.
 * @param {HTMLElement} grid
 * @param {Layout | null | undefined} layout
 */
export function shapeCards(grid, layout) {
  const shape = layout ? Math.max(MIN_SHAPE, Math.min(layout.size[0] / layout.size[1], MAX_SHAPE)) : MIN_SHAPE;
  grid.style.setProperty("--card-shape", String(shape));
}

/**
 * Fetches the films again if they are not on these LEDs.
 * @param {string} key
 */
export function playFilmsOn(key) {
  leds = key;
  fetchFilms();
}

requestAnimationFrame(tick);
