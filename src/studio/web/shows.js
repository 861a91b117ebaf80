// Reading a show, as the project file has it.

const KINDS = /** @type {const} */ (["effect", "image", "text", "sequence"]);

/**
 * The lowest first. A show with no layers is its own one.
 * @param {Show | undefined} show
 * @returns {ShowTable[]}
 */
export const layersOf = (show) =>
  typeof show?.value === "object" ? [show.value.layer ?? show.value].flat().map(Object) : [];

/**
 * @param {Show} show
 * @param {Place | null | undefined} wanted
 */
export const isAt = ({ place }, wanted) => place.list === wanted?.list && place.index === wanted.index;

/**
 * Whether time, a shuffle and the pattern button lead to it.
 * @param {Show} show
 */
export const isListed = ({ value }) => typeof value !== "object" || value.playlist !== false;

/** @param {Show} show */
export const isLayered = ({ value }) => typeof value === "object" && value.layer !== undefined;

/**
 * The keys and places that lead to a layer in the project file.
 * @param {Show} show
 * @param {number} layer
 */
export const pathOf = (show, layer) => [
  show.place.list,
  show.place.index,
  ...(isLayered(show) ? ["layer", layer] : []),
];

/** @param {ShowTable} layer */
export function subjectOf(layer) {
  const kind = KINDS.find((key) => key in layer);
  return { kind, name: String(kind ? layer[kind] : "?") };
}

/** @param {Show} show */
export function describe(show) {
  if (typeof show.value !== "object")
    return { name: String(show.value), note: show.place.list === "text" ? "text" : "" };
  const subjects = layersOf(show).map(subjectOf);
  const kind = subjects.length === 1 && subjects[0].kind !== "effect" ? subjects[0].kind : "";
  const note = [kind, isListed(show) ? "" : "by name only"].filter(Boolean).join(" · ");
  return { name: show.value.name ?? subjects.map(({ name }) => name).join(" + "), note };
}

/**
 * As in "1 h 5 min".
 * @param {number} seconds
 */
export function duration(seconds) {
  const whole = Math.round(seconds);
  const parts = { h: Math.floor(whole / 3600), min: Math.floor(whole / 60) % 60, s: whole % 60 };
  const named = Object.entries(parts).filter(([, count]) => count > 0);
  return named.map(([unit, count]) => `${count} ${unit}`).join(" ") || "under 1 s";
}
