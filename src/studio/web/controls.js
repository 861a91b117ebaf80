// An effect's sliders, pickers and toggles, and its palette. They change the project file's unsaved text.

import { coalesced, showError } from "./api.js";
import { byId, make, refill } from "./dom.js";
import { fileEvents, save, unsaved } from "./files.js";
import { draftEdit, project, projectEvents, selectedShow } from "./project.js";

const INPUTS = { slider: "range", toggle: "checkbox", inputNumber: "number", hsvPicker: "color", rgbPicker: "color" };

/**
 * Capitals, spaces, `_` and `-` make no difference to the name of a control or a colour.
 * @param {string} name
 */
const plain = (name) => name.toLowerCase().replace(/[ _-]/g, "");

/** Only the latest value of each is sent. @type {Map<string, [(string | number)[], string | null]>} */
const pending = new Map();
const flush = coalesced(() => {
  const changes = [...pending.values()];
  pending.clear();
  return Promise.all(changes.map((set) => draftEdit({ set })));
});

/**
 * @param {string[]} keys Within the selected show.
 * @param {Json} value
 */
function change(keys, value) {
  const place = project.selection.solo;
  if (place)
    pending.set(keys.join(), [[place.list, place.index, ...keys], value === null ? null : JSON.stringify(value)]);
  void flush();
}

/** @param {number[]} rgb */
function toHsv([red, green, blue]) {
  const value = Math.max(red, green, blue);
  const range = value - Math.min(red, green, blue);
  const sixths = value === red ? green - blue : value === green ? 2 * range + blue - red : 4 * range + red - green;
  return [range && (sixths / range / 6 + 1) % 1, value && range / value, value];
}

/** @param {number[]} hsv */
function toRgb([hue, saturation, value]) {
  const channel = (/** @type {number} */ sixths) =>
    value * (1 - saturation * Math.max(0, Math.min(sixths, 4 - sixths, 1)));
  return [5, 3, 1].map((offset) => channel((offset + hue * 6) % 6));
}

/**
 * @param {HTMLInputElement} input
 * @param {Control} control
 * @returns {Json}
 */
function read(input, { kind }) {
  if (kind === "toggle") return input.checked;
  if (input.type !== "color") return input.value === "" ? null : input.valueAsNumber;
  const rgb = [1, 3, 5].map((at) => parseInt(input.value.slice(at, at + 2), 16) / 255);
  return (kind === "hsvPicker" ? toHsv(rgb) : rgb).map((part) => Number(part.toFixed(3)));
}

/**
 * @param {HTMLInputElement} input
 * @param {Control} control
 * @param {Json | undefined} value
 */
function write(input, { kind }, value) {
  input.classList.toggle("is-unset", value === undefined);
  input.title = value === undefined ? "Not set, so the effect's own value holds" : String(value);
  if (input === document.activeElement) return;
  if (kind === "toggle") {
    Object.assign(input, { checked: Boolean(value), indeterminate: value === undefined });
  } else if (input.type === "color" && typeof value === "string") {
    input.value = project.library.colors[plain(value)] ?? value.trim().replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
  } else if (input.type === "color") {
    const parts = Array.isArray(value) ? value.map(Number) : null;
    const rgb = parts && kind === "hsvPicker" ? toRgb(parts) : (parts ?? [0.5, 0.5, 0.5]);
    input.value = `#${rgb
      .map((part) =>
        Math.round(part * 255)
          .toString(16)
          .padStart(2, "0"),
      )
      .join("")}`;
  } else {
    input.value = String(value ?? "");
  }
}

/** @returns {ShowTable} */
function table() {
  const value = selectedShow()?.value;
  return typeof value === "object" ? value : {};
}

/**
 * The project may spell a control's name in its own way.
 * @param {Control} control
 */
function keyOf({ name, kind }) {
  return (
    Object.keys(table().controls ?? {}).find((key) => [plain(name), plain(kind + name)].includes(plain(key))) ?? name
  );
}

/** @param {Control} control */
function row(control) {
  const input = make("input", {
    id: `control-${control.name}`,
    type: INPUTS[control.kind],
    step: "any",
    placeholder: "its own",
  });
  if (control.kind === "slider") Object.assign(input, { min: "0", max: "1", step: "0.01" });
  input.oninput = () => change(["controls", keyOf(control)], read(input, control));
  return make("label", {}, make("span", {}, control.name.replaceAll("_", " ")), input);
}

/** @param {string} key A saved value that no control takes. */
function strayRow(key) {
  const forget = make(
    "button",
    { className: "small", ariaLabel: `Forget ${key}`, onclick: () => change(["controls", key], null) },
    "Forget it",
  );
  return make("label", { className: "error" }, make("span", {}, key), forget);
}

function paletteRow() {
  const options = project.library.palettes.map((value) => make("option", { value }, value));
  const chooser = make("select", { id: "palette" }, make("option", { value: "" }, "its own"), ...options);
  chooser.onchange = () => change(["palette"], chooser.value || null);
  return make("label", {}, make("span", {}, "palette"), chooser);
}

function update() {
  const show = selectedShow();
  const controls = show && !table().layer ? project.controls : [];
  const hasPalette = Boolean(show?.program && project.paints);
  const why = table().layer ? "A layer's controls are set in the project file." : "This show has no controls.";
  const none = show ? why : "Choose a show in the playlist, to adjust it.";
  const taken = controls.map(keyOf);
  const strays = project.isLoaded ? Object.keys(table().controls ?? {}).filter((key) => !taken.includes(key)) : [];
  refill(byId("controls"), [controls, hasPalette, none, strays], () => {
    const rows = [...controls.map(row), ...(hasPalette ? [paletteRow()] : []), ...strays.map(strayRow)];
    return rows.length > 0 ? rows : [make("p", { className: "quiet" }, none)];
  });
  for (const control of controls)
    write(byId(`control-${control.name}`, HTMLInputElement), control, table().controls?.[keyOf(control)]);
  if (hasPalette) byId("palette", HTMLSelectElement).value = table().palette ?? "";
  byId("reset-controls").hidden = !table().controls;
  byId("save-controls").hidden = !(project.file in unsaved()) || (controls.length === 0 && !hasPalette);
}

byId("reset-controls").onclick = () => change(["controls"], null);
byId("save-controls").onclick = () => save(project.file).catch(showError);
projectEvents.addEventListener("change", update);
fileEvents.addEventListener("change", update);
