// A layer's palette: chosen from swatches, or made from colours.

import { screenColor } from "./colors.js";
import { byId, make, refill } from "./dom.js";
import { project } from "./project.js";

/** What a palette is made from, unless the layer has one to begin with. */
const FIRST_COLORS = ["orange", "purple"];
const ADDED_COLOR = "cyan";

/** @param {Json} color */
const onScreen = (color) => screenColor(color, "rgbPicker", project.library);

/** @param {Json} item */
const isStop = (item) => Array.isArray(item) && item.length === 2;

const named = () => [...(project.form?.palettes ?? []), ...project.library.palettes];

/**
 * @param {Json | undefined} palette As the project has it.
 * @returns {Swatch["stops"]}
 */
function stopsOf(palette) {
  if (!Array.isArray(palette))
    return named().find(({ name }) => name.toLowerCase() === String(palette).toLowerCase())?.stops ?? [];
  return palette.map((item, index) =>
    Array.isArray(item) && isStop(item)
      ? [Number(item[0]), onScreen(item[1])]
      : [index / Math.max(palette.length - 1, 1), onScreen(item)],
  );
}

/**
 * @param {string} name
 * @param {Swatch["stops"]} stops
 */
function swatch(name, stops) {
  const element = make("span", { className: "swatch" }, make("span", {}, name));
  const parts = [...stops.slice(0, 1), ...stops].map(([place, color]) => `${color} ${place * 100}%`);
  if (stops.length > 0) element.style.background = `linear-gradient(to right in srgb-linear, ${parts.join(", ")})`;
  return element;
}

/**
 * An input for each colour of a list, and buttons that lengthen and shorten it.
 * @param {() => Json[]} colors The list as it is now.
 * @param {(palette: Json) => void} choose
 */
function colorInputs(colors, choose) {
  /**
   * The project may not have caught up with an input. A colour that is unchanged keeps its name.
   * @param {Json} color
   * @param {number} index
   */
  const asPicked = (color, index) => {
    const { value } = byId(`palette-color-${index}`, HTMLInputElement);
    return value === onScreen(color).toLowerCase() ? color : value;
  };
  /** @param {number} index */
  const picker = (index) => {
    const input = make("input", { id: `palette-color-${index}`, type: "color", ariaLabel: `Colour ${index + 1}` });
    input.oninput = () => choose(colors().map(asPicked));
    return input;
  };
  const add = { id: "palette-add", ariaLabel: "Add a colour", onclick: () => choose([...colors(), ADDED_COLOR]) };
  const remove = {
    id: "palette-remove",
    ariaLabel: "Remove the last colour",
    onclick: () => choose(colors().slice(0, -1)),
  };
  return [
    ...colors().map((_, index) => picker(index)),
    make("button", { className: "small", ...add }, "+"),
    make("button", { className: "small", disabled: colors().length < 2, ...remove }, "−"),
  ];
}

/** What `showPalette` fills. */
export function paletteRow() {
  const summary = make("summary", {}, make("span", {}, "Palette"), make("span", { id: "palette-chosen" }));
  const choices = make("details", { id: "palette" }, summary, make("div", { id: "palette-choices" }));
  choices.ontoggle = () => choices.scrollIntoView({ block: "nearest" });
  return make("div", {}, choices, make("div", { id: "palette-colors" }));
}

/**
 * @param {() => Json | undefined} current The layer's `palette`, as it is now.
 * @param {(palette: Json) => void} choose Given null for the effect's own colours.
 */
export function showPalette(current, choose) {
  const palette = current() ?? null;
  const name = palette === null ? "its own" : typeof palette === "string" ? palette : "";
  byId("palette-chosen").replaceChildren(swatch(name, stopsOf(palette)));

  /**
   * @param {HTMLElement | string} face
   * @param {() => Json} value
   */
  function choice(face, value) {
    const onclick = () => {
      byId("palette", HTMLDetailsElement).open = false;
      choose(value());
    };
    return make("button", { className: "small", onclick }, face);
  }
  const madeFromPresent = () => {
    const present = stopsOf(current()).map(([, color]) => color);
    return present.length > 0 ? present : FIRST_COLORS;
  };
  refill(byId("palette-choices"), named(), () => [
    choice("Its own", () => null),
    choice("Make one…", madeFromPresent),
    ...named().map((own) => choice(swatch(own.name, own.stops), () => own.name)),
  ]);

  const colors = () => {
    const now = current();
    return Array.isArray(now) && !now.some(isStop) ? now : [];
  };
  refill(byId("palette-colors"), colors().length, () => (colors().length > 0 ? colorInputs(colors, choose) : []));
  for (const [index, color] of colors().entries()) {
    const input = byId(`palette-color-${index}`, HTMLInputElement);
    if (input !== document.activeElement) input.value = onScreen(color);
  }
}
