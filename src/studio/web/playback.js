// The settings that stand under the playlist. Each input's name is the path to its value in the project file.

import { afterClick, byId, isBeingTyped } from "./dom.js";
import { edit } from "./edits.js";
import { problemAt, project, projectEvents } from "./project.js";
import { asText, setting } from "./toml.js";

/** @typedef {HTMLInputElement | HTMLSelectElement} Input */

const panel = byId("playback");
const inputs = /** @type {Input[]} */ ([...panel.querySelectorAll("[name]")]);

/** @type {(input: Input) => input is HTMLInputElement & { type: "checkbox" }} */
const isCheckbox = (input) => input.type === "checkbox";

/** @param {Input} input */
const fieldOf = (input) => project.form?.playback.find(({ name }) => name === input.name.split(".")[0]);

/**
 * The parts of a table are in sight only while the project has that table.
 * @param {Input} input
 */
function show(input) {
  const [path, field] = [input.name.split("."), fieldOf(input)];
  const whole = field?.value ?? field?.example ?? null;
  if (isCheckbox(input)) return void (input.checked = Boolean(field?.value));
  const value = path.length > 1 ? (Object(whole)[path[1]] ?? null) : whole;
  // The timer's fields have no unit beside them, and a bare number is seconds.
  const text = path.length > 1 && typeof value === "number" ? `${value} s` : asText(value);
  if (input instanceof HTMLSelectElement) input.value = text.toLowerCase();
  else if (!isBeingTyped(input) && input.value !== text) input.value = text;
  input.ariaInvalid = String(problemAt(path)?.is_error ?? false);
  if (path.length > 1) Object.assign(input.closest("span") ?? {}, { hidden: !field?.value });
}

/**
 * A table that is switched on begins with what the inputs of its parts hold.
 * @param {Input} input
 * @returns {Edit}
 */
function editOf(input) {
  const path = input.name.split(".");
  const parts = inputs.filter(({ name }) => name.startsWith(`${input.name}.`));
  const table = Object.fromEntries(parts.map(({ name, value }) => [name.split(".")[1], value]));
  if (isCheckbox(input)) return setting(path, input.checked ? (parts.length > 0 ? table : true) : null);
  if (input instanceof HTMLSelectElement) return setting(path, input.value);
  // A part of a table has no default to go back to.
  return { set: [path, input.value.trim() || (path.length > 1 ? "" : null)] };
}

function update() {
  panel.hidden = !project.form?.playback.length;
  inputs.forEach(show);
}

for (const input of inputs) input.onchange = () => edit(editOf(input));
projectEvents.addEventListener("change", () => afterClick(update));
