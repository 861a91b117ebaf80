// From a control's colour, which may be a name, a temperature, hex digits or amounts of light, to a screen's.

/**
 * Capitals, spaces, `_` and `-` make no difference to the name of a control or a colour.
 * @param {string} name
 */
export const plain = (name) => name.toLowerCase().replace(/[ _-]/g, "");

/**
 * The kelvins of a colour such as "2700K"; 0 for any other.
 * @param {Json | undefined} value
 */
export const kelvinOf = (value) => Number(/^(\d+)k$/.exec(typeof value === "string" ? plain(value) : "")?.[1] ?? 0);

/** @param {number[]} hsv */
function toRgb([hue, saturation, value]) {
  const channel = (/** @type {number} */ sixths) =>
    value * (1 - saturation * Math.max(0, Math.min(sixths, 4 - sixths, 1)));
  return [5, 3, 1].map((offset) => channel((offset + (hue - Math.floor(hue)) * 6) % 6));
}

/**
 * As in "#ff8000".
 * @param {Json} value
 * @param {Control["kind"]} kind
 * @param {Library} library
 */
export function screenColor(value, kind, { colors, gamma }) {
  if (!Array.isArray(value))
    return (
      colors[kelvinOf(value) ? `${Math.round(kelvinOf(value) / 100) * 100}k` : plain(String(value))] ??
      String(value)
        .trim()
        .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3")
    );
  const light = kind === "hsvPicker" ? toRgb(value.map(Number)) : value.map(Number);
  const byte = (/** @type {number} */ part) => Math.round(255 * Math.max(0, Math.min(part, 1)) ** (1 / gamma));
  return `#${light.map((part) => byte(part).toString(16).padStart(2, "0")).join("")}`;
}
