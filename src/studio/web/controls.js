// The chosen layer's sliders, pickers and toggles, and its palette. They change the project file's unsaved text, or
// else the effect that is being tried.

import { coalesced, showError } from "./api.js";
import { kelvinOf, plain, screenColor } from "./colors.js";
import { byId, chooser, make, refill } from "./dom.js";
import { unsavedEdit } from "./edits.js";
import { fileEvents, save, unsaved } from "./files.js";
import { paletteRow, showPalette } from "./palettes.js";
import { emit, project, projectEvents, refresh, selectedShow } from "./project.js";
import { layersOf, pathOf } from "./shows.js";
import { setting } from "./toml.js";

const INPUTS = { slider: "range", toggle: "checkbox", inputNumber: "number", hsvPicker: "color", rgbPicker: "color" };

/** The whites that a picker offers, from candlelight to a blue sky. */
const WHITES = [1800, 2200, 2700, 3000, 3500, 4000, 5000, 6500, 8000, 10000].map((kelvin) => `${kelvin}K`);

/** Only the latest value of each is sent. @type {Map<string, Edit>} */
const pending = new Map();
/** Those that the user has moved, and whose values the project may not have caught up with. @type {WeakSet<Element>} */
const inHand = new WeakSet();
/** Has the control that is in hand show the project's value again. */
const letGo = () => void (document.activeElement && inHand.delete(document.activeElement));
const flush = coalesced(() => {
  const changes = [...pending];
  pending.clear();
  return Promise.all(changes.map(([kind, change]) => unsavedEdit(change, { kind }))).catch((error) => {
    letGo();
    emit("change");
    throw error;
  });
});

/**
 * @param {string[]} keys Within the chosen layer.
 * @param {Json} value
 */
export function adjust(keys, value) {
  const [show, { trial }] = [selectedShow(), project.selection];
  if (trial) {
    const [key, name] = keys;
    Object.assign(trial, { [key]: name === undefined ? value : { ...trial.controls, [name]: value } });
    return void refresh();
  }
  const path = show ? [...pathOf(show, project.layer), ...keys] : null;
  if (path) pending.set(path.join(), setting(path, value));
  void flush();
}

/**
 * A colour is written as the screen's, which the LEDs then look like.
 * @param {HTMLInputElement} input
 * @returns {Json}
 */
function read(input) {
  if (input.type === "checkbox") return input.checked;
  if (input.type === "color") return input.value;
  return input.value === "" ? null : input.valueAsNumber;
}

/**
 * @param {HTMLInputElement} input
 * @param {Control} control
 * @param {Json | undefined} given
 */
function write(input, { kind, defaults }, given) {
  const value = given ?? (input.type === "color" ? defaults : defaults?.[0]) ?? undefined;
  input.classList.toggle("is-unknown", value === undefined);
  input.title = given === undefined ? "Not set, so the effect's own value holds" : String(given);
  const beside = input.nextElementSibling;
  if (beside instanceof HTMLSelectElement) beside.value = WHITES.find((white) => white === `${kelvinOf(given)}K`) ?? "";
  else if (beside) beside.textContent = value === undefined ? "?" : Number(value).toFixed(2);
  if (inHand.has(input) && input === document.activeElement) return;
  if (kind === "toggle") Object.assign(input, { checked: Boolean(value), indeterminate: value === undefined });
  else if (input.type === "color") input.value = screenColor(value ?? "#808080", kind, project.library);
  else input.value = String(value ?? "");
}

/** @returns {ShowTable} */
const table = () => project.selection.trial ?? layersOf(selectedShow()).at(project.layer) ?? {};

/**
 * The project may spell a control's name in its own way.
 * @param {Control} control
 */
function keyOf({ name, kind }) {
  const keys = Object.keys(table().controls ?? {});
  return keys.includes(name)
    ? name
    : (keys.find((key) => [plain(name), plain(kind + name)].includes(plain(key))) ?? name);
}

/** @param {Control} control A picker. */
function whiteChooser(control) {
  /** @type {[string, string][]} */
  const whites = WHITES.map((white) => [white, white]);
  const select = chooser(
    [["", "white…"], ...whites],
    "",
    (white) => white && adjust(["controls", keyOf(control)], white),
  );
  return Object.assign(select, {
    id: `white-${control.name}`,
    ariaLabel: `A white for ${control.name}, by its temperature`,
  });
}

/** @param {Control} control */
function row(control) {
  const [id, isSlider] = [`control-${control.name}`, control.kind === "slider"];
  const input = make("input", { id, type: INPUTS[control.kind], step: "any", placeholder: "its own" });
  if (isSlider) Object.assign(input, { min: "0", max: "1", step: "0.01" });
  input.oninput = () => {
    inHand.add(input);
    adjust(["controls", keyOf(control)], read(input));
  };
  const readout = isSlider ? [make("span", { className: "readout", ariaHidden: "true" })] : [];
  const whites = input.type === "color" ? [whiteChooser(control)] : [];
  return make("label", {}, make("span", {}, control.name.replaceAll("_", " ")), input, ...readout, ...whites);
}

/** @param {string} key A saved value that no control takes. */
function strayRow(key) {
  const forget = make(
    "button",
    { className: "small", ariaLabel: `Forget ${key}`, onclick: () => adjust(["controls", key], null) },
    "Forget it",
  );
  return make("label", { className: "error" }, make("span", {}, key), forget);
}

function update() {
  const { solo, trial } = project.selection;
  const isChosen = Boolean(selectedShow() ?? trial);
  const layer = isChosen ? project.layers.at(solo?.layer === undefined ? project.layer : 0) : undefined;
  const [controls, hasPalette] = [layer?.controls ?? [], layer?.paints ?? false];
  const none = isChosen ? "" : "Choose a show in the playlist, to adjust it or to add layers.";
  const taken = controls.map(keyOf);
  const strays = layer ? Object.keys(table().controls ?? {}).filter((key) => !taken.includes(key)) : [];
  const names = controls.map(({ name, kind }) => kind + name);
  refill(byId("controls"), [names, hasPalette, none, strays, solo, project.layer], () => [
    ...controls.map(row),
    ...(hasPalette ? [paletteRow()] : []),
    ...strays.map(strayRow),
    ...(none ? [make("p", { className: "quiet" }, none)] : []),
  ]);
  for (const control of controls)
    write(byId(`control-${control.name}`, HTMLInputElement), control, table().controls?.[keyOf(control)] ?? undefined);
  if (hasPalette)
    showPalette(
      () => table().palette,
      (palette) => adjust(["palette"], palette),
    );
  byId("reset-controls").hidden = !table().controls;
  byId("save-controls").hidden = !(project.file in unsaved()) || !selectedShow();
}

byId("reset-controls").onclick = () => adjust(["controls"], null);
byId("save-controls").onclick = () => save(project.file).catch(showError);
projectEvents.addEventListener("change", update);
projectEvents.addEventListener("undo", letGo);
fileEvents.addEventListener("change", update);
