// The chosen show as a stack of layers, and the chosen layer's text, segment, blend and opacity.

import { addText, pickFiles } from "./adding.js";
import { adjust } from "./controls.js";
import { afterClick, byId, chooser, make, refill } from "./dom.js";
import { edit } from "./edits.js";
import { inWords } from "./fields.js";
import { chooseLayer, problemAt, project, projectEvents, segmentNames, select, selectedShow } from "./project.js";
import { reveal, rowOf } from "./rows.js";
import { isLayered, layersOf, pathOf, subjectOf } from "./shows.js";
import { setting } from "./toml.js";

/** For each, its default comes first, and is not written. */
const BLENDS = {
  normal: "Cover",
  stencil: "Cover where lit",
  add: "Add",
  screen: "Screen",
  lighten: "Lighten",
  multiply: "Multiply",
  difference: "Difference",
};
const FITS = { stretch: "Stretch", contain: "Show all of it", cover: "Fill, and crop" };

const stack = byId("layers");

/**
 * @param {Show} show
 * @param {ShowTable} layer
 * @param {number} index
 */
function item(show, layer, index) {
  const [{ name }, count, place] = [subjectOf(layer), layersOf(show).length, { ...show.place, layer: index }];
  const isAlone = project.selection.solo?.layer === index;
  const alone = make(
    "button",
    { id: `alone-layer-${index}`, className: "bare alone", ariaLabel: `See ${name} alone` },
    "◉",
  );
  Object.assign(alone, { title: alone.ariaLabel, ariaPressed: String(isAlone) });
  alone.onclick = () => select({ solo: isAlone ? show.place : place }, index);
  const share = project.shares[index];
  const cost = make("span", { className: "quiet share", title: "Its share of the time that a frame takes" });
  cost.textContent = share === undefined ? "" : `${Math.round(100 * share)} %`;
  const next = { solo: show.place };
  return rowOf(
    stack,
    {
      list: "layer",
      index,
      count,
      name,
      note: [layer.segment, layer.blend].filter(Boolean).join(" · "),
      isChosen: index === project.layer,
      downward: -1,
      choose: () => chooseLayer(index),
      move: (from, to) => edit({ move: [{ ...place, layer: from }, to] }, { next, layer: to }),
      remove: count > 1 ? () => edit({ remove: place }, { next, layer: Math.max(index - 1, 0) }) : null,
      removal: `Remove the layer ${name}`,
    },
    count > 1 ? [cost, alone] : [],
  );
}

/**
 * @param {Show} show
 * @param {ShowTable} layer
 */
function fields(show, layer) {
  const path = pathOf(show, project.layer);
  /** @type {(key: string, title: string, input: HTMLElement) => HTMLElement} */
  const row = (key, title, input) => {
    const problem = problemAt([...path, key]);
    Object.assign(input, { id: `layer-${key}`, ariaInvalid: String(problem?.is_error ?? false) });
    const said = problem
      ? [make("small", { className: problem.is_error ? "error" : "warning" }, inWords(problem))]
      : [];
    return make("label", {}, make("span", {}, title), input, ...said);
  };
  /** @type {(key: "segment" | "blend" | "fit", title: string, options: [string, string][]) => HTMLElement} */
  const choice = (key, title, options) => {
    const choose = (/** @type {string} */ value) =>
      edit(setting([...path, key], value === options[0][0] ? null : value));
    return row(key, title, chooser(options, layer[key] ?? options[0][0], choose));
  };
  const rows = [];
  if (layer.text !== undefined) {
    const text = make("input", { value: layer.text });
    text.onchange = () => edit(setting([...path, "text"], text.value));
    rows.push(row("text", "Text", text));
  }
  const segments = segmentNames();
  if (segments.length > 0 || layer.segment) rows.push(choice("segment", "Segment", segmentOptions()));
  if (layer.image !== undefined) rows.push(choice("fit", "Fit", Object.entries(FITS)));
  if (project.layer > 0 || layer.blend) rows.push(choice("blend", "Blend", Object.entries(BLENDS)));
  if (isLayered(show) || layer.opacity !== undefined) {
    const opacity = make("input", { type: "range", min: "0", max: "1", step: "0.01" });
    opacity.oninput = () => adjust(["opacity"], opacity.valueAsNumber < 1 ? opacity.valueAsNumber : null);
    rows.push(row("opacity", "Opacity", opacity));
  }
  return rows;
}

/** @returns {[string, string][]} */
export const segmentOptions = () => [
  ["", "All the LEDs"],
  ...segmentNames().map((name) => /** @type {[string, string]} */ ([name, name])),
];

function update() {
  const [show, { built_in }] = [selectedShow(), project.selection];
  const [layers, faults] = [layersOf(show), project.problems.filter(({ path }) => path.length > 0)];
  const layer = layers.at(project.layer);
  byId("layers-card").hidden = !project.form?.lists.includes("show");
  byId("layers-title").textContent = built_in ? `Trying ${built_in}` : "Layers";
  byId("add-layer").hidden = !layer;
  // An opacity is left out, since its slider must not be replaced while it is dragged.
  const shown = layers.map((own) => [subjectOf(own), own.segment, own.blend, own.fit]);
  const state = [shown, project.selection, project.layer, show && isLayered(show)];
  const rows = () => (show ? layers.map((own, index) => item(show, own, index)).toReversed() : []);
  if (refill(stack, [state, project.shares], rows))
    reveal(byId("layers-body"), stack.querySelector("[aria-current=true]"));
  refill(byId("layer-fields"), [state, segmentOptions(), faults], () => (show && layer ? fields(show, layer) : []));
  const opacity = document.getElementById("layer-opacity");
  if (opacity instanceof HTMLInputElement && !opacity.matches(":active")) opacity.value = String(layer?.opacity ?? 1);
}

projectEvents.addEventListener("change", () => afterClick(update));
byId("add-effect-layer").onclick = () => {
  byId("tab-gallery").click();
  byId("gallery-search").focus();
};
byId("add-text-layer").onclick = () => addText(selectedShow()?.place);
byId("add-file-layer").onclick = () => pickFiles(selectedShow()?.place);
