// What lies under the thumb: on and off, the level, and the playing show's controls and text.

import { board, boardEvents, isUnconfirmed, send } from "./board.js";
import { byId, make, refill } from "./dom.js";

const SWATCHES = {
  "warm white": "#ffd9a8",
  white: "#ffffff",
  red: "#ff0000",
  orange: "#ff8000",
  green: "#00ff40",
  blue: "#0040ff",
  purple: "#a020ff",
};
const FULL_LEVEL = 100;

const [level, power] = [byId("level", HTMLInputElement), byId("power")];
/** The slider that a finger is on. The board's state does not move it. @type {EventTarget | null} */
let held = null;

/** @param {HTMLInputElement} slider */
function paint(slider) {
  const percent = `${Math.round((FULL_LEVEL * slider.valueAsNumber) / Number(slider.max))}%`;
  slider.parentElement?.style.setProperty("--filled", percent);
  slider.parentElement?.querySelector("output")?.replaceChildren(percent);
}

/**
 * Has a field show what the board has, unless the user is busy with it.
 * @param {HTMLInputElement} input
 * @param {State["controls"][string]} value
 */
function show(input, value) {
  const isTypedIn = input === document.activeElement && ["text", "number"].includes(input.type);
  if (input === held || isUnconfirmed(input) || isTypedIn) return;
  if (input.type === "checkbox") Object.assign(input, { checked: value === true, indeterminate: value === null });
  else input.value = String(value ?? (input.type === "color" ? "#000000" : ""));
  if (input.type !== "range") return;
  paint(input);
  if (value === null) input.parentElement?.querySelector("output")?.replaceChildren("?");
}

/** @param {string} name */
const inWords = (name) => name.replaceAll("_", " ");

/**
 * @param {string} name
 * @param {HTMLInputElement} input
 */
function colorRow(name, input) {
  const swatches = Object.entries(SWATCHES).map(([word, color]) => {
    const onclick = () => send(`control ${name}=${color}`, input);
    const swatch = make("button", { ariaLabel: `${inWords(name)}: ${word}`, value: color, onclick });
    swatch.style.background = color;
    return swatch;
  });
  Object.assign(input, { type: "color", ariaLabel: `${inWords(name)}: any other` });
  return make("div", { className: "colors" }, make("span", {}, inWords(name)), make("div", {}, input, ...swatches));
}

/** @param {State["control_kinds"][number]} control */
function row([name, kind]) {
  const [input, title] = [make("input", { id: `control-${name}` }), make("span", {}, inWords(name))];
  const set = (/** @type {string | boolean} */ value) => send(`control ${name}=${value}`, input);
  if (kind === "trigger") return make("button", { id: input.id, onclick: () => send(`control ${name}`) }, title);
  if (kind === "toggle") {
    Object.assign(input, { type: "checkbox", onchange: () => set(input.checked) });
    return make("label", { className: "field" }, title, input);
  }
  if (kind === "inputNumber") {
    Object.assign(input, { type: "number", step: "any", onchange: () => input.value && set(input.value) });
    return make("label", { className: "field" }, title, input);
  }
  input.oninput = () => set(input.value);
  if (kind !== "slider") return colorRow(name, input);
  Object.assign(input, { type: "range", min: "0", max: "1", step: "0.01", ariaLabel: inWords(name) });
  return make("label", { className: "slider" }, input, title, make("output"));
}

function textRow() {
  const input = make("input", { id: "text", type: "text", ariaLabel: "Text", enterKeyHint: "send", required: true });
  const form = make("form", { className: "field" }, input, make("button", {}, "Send"));
  form.onsubmit = (event) => {
    event.preventDefault();
    send(`text ${input.value}`, input);
    input.blur();
  };
  return form;
}

function update() {
  const { state } = board;
  if (!state?.connected) return;
  power.ariaChecked = String(state.on);
  show(level, state.level);
  byId("playing").textContent = state.show ?? (state.streaming ? "Frames from the network" : "An upload");
  refill(byId("controls"), [state.control_kinds, state.has_text], () => [
    ...(state.has_text ? [textRow()] : []),
    ...state.control_kinds.map(row),
  ]);
  if (state.has_text) show(byId("text", HTMLInputElement), state.text);
  for (const [name, value] of Object.entries(state.controls)) {
    const input = byId(`control-${name}`);
    if (input instanceof HTMLInputElement) show(input, value);
  }
}

power.onclick = () => send(board.state?.on ? "off" : "on", power);
level.oninput = () => send(`level ${level.value}`, level);
addEventListener(
  "input",
  ({ target }) => target instanceof HTMLInputElement && target.type === "range" && paint(target),
);
addEventListener("pointerdown", ({ target }) => (held = target));
for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => (held = null));
boardEvents.addEventListener("change", update);
