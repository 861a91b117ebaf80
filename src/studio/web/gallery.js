// The built-in shows, each playing a short film while it is in sight.

import { callForBytes, showError, queue } from "./api.js";
import { byId, make, prefersReducedMotion, refill } from "./dom.js";
import { Lights } from "./lights.js";
import { edit, project, projectEvents, select } from "./project.js";

/** @typedef {{ layout: Layout, frame_ms: number }} Heading */
/** @typedef {{ name: string, lights: Lights, isInSight: boolean, film?: [Heading, Uint8Array] | null, frame?: number }} Card */

const CARD_MARGIN = 0.04;
const CARD_GLOW_CELLS = 32;

/** @type {Map<Element, Card>} */
const cards = new Map();
/** Films are fetched one at a time, which leaves the browser's other connections to the lights. */
const enqueue = queue();

const observer = new IntersectionObserver((changes) => {
  for (const { target, isIntersecting } of changes) {
    const card = cards.get(target);
    if (!card) continue;
    Object.assign(card, { isInSight: isIntersecting, frame: undefined });
    if (!isIntersecting || card.film !== undefined) continue;
    card.film = null;
    enqueue(async () => {
      const film = await callForBytes("film", { design: project.form?.design, name: card.name });
      card.film = /** @type {[Heading, Uint8Array]} */ (film);
    }).catch(showError);
  }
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

/** @param {Library["built_ins"][number]} show */
function item({ name, summary }) {
  const canvas = make("canvas");
  cards.set(canvas, { name, lights: new Lights(canvas, CARD_MARGIN, CARD_GLOW_CELLS), isInSight: false });
  observer.observe(canvas);
  const add = () => edit({ add_built_in: { name, copied: false } });
  const copy = async () => {
    await edit({ add_built_in: { name, copied: true } });
    byId("tab-code").click();
  };
  const film = {
    id: `try-${name}`,
    className: "film",
    ariaLabel: `Try ${name}`,
    onclick: () => select({ built_in: name }),
  };
  return make(
    "li",
    {},
    make("button", film, canvas),
    make("b", {}, name),
    make("p", { className: "quiet" }, summary),
    make(
      "div",
      { className: "row" },
      make("button", { className: "small", ariaLabel: `Add ${name} to the playlist`, onclick: add }, "Add"),
      make("button", { className: "small", ariaLabel: `Edit a copy of ${name}`, onclick: copy }, "Edit"),
    ),
  );
}

projectEvents.addEventListener("change", () => {
  const shows = project.library.built_ins;
  byId("tab-gallery").hidden = shows.length === 0;
  refill(byId("gallery"), project.form?.design, () => {
    observer.disconnect();
    cards.clear();
    return [
      make("p", { className: "quiet" }, "Click a picture to try it on your own LEDs."),
      make("ul", {}, ...shows.map(item)),
    ];
  });
  for (const { name } of shows) byId(`try-${name}`).ariaPressed = String(name === project.selection.built_in);
});
requestAnimationFrame(tick);
