// One setting, as a row of a form.

import { make } from "./dom.js";

/** @type {Record<string, string | undefined>} */
const TERMS = {
  leds: "LEDs",
  led: "LED",
  fps: "Frames a second",
  ma: "(mA)",
  ns: "(ns)",
  us: "(µs)",
  khz: "(kHz)",
  usb: "USB",
  pcf: "Pin file",
  fm6126a: "FM6126A",
};

/** @param {string} name */
function titleOf(name) {
  if (name.startsWith("pins.")) return name.slice("pins.".length);
  const words = name
    .split("_")
    .map((word) => TERMS[word] ?? word)
    .join(" ");
  return words[0].toUpperCase() + words.slice(1);
}

/**
 * @param {Json} value
 * @returns {string}
 */
function asToml(value) {
  if (Array.isArray(value)) return `[${value.map(asToml).join(", ")}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const fields = Object.entries(value).map(([key, field]) => `${key} = ${asToml(field)}`);
  return `{ ${fields.join(", ")} }`;
}

/** @param {Json} value */
const asText = (value) => (value === null ? "" : typeof value === "string" ? value : asToml(value));

/**
 * @param {Field} field
 * @param {(value: string | null) => unknown} change Given the value as TOML, or null for the default.
 * @param {boolean} isWrong
 */
export function fieldRow({ name, comment, example, value, choices }, change, isWrong = false) {
  const options = typeof example === "boolean" ? ["true", "false"] : choices;
  const id = `setting-${name}`;
  const input =
    options.length > 0
      ? make("select", { id })
      : make("input", { id, placeholder: asText(example), spellcheck: false });
  if (options.length > 0) {
    /** @type {Record<string, string | undefined>} */
    const labels = { true: "on", false: "off" };
    labels[""] = `${labels[asText(example)] ?? asText(example)} (default)`;
    input.append(
      ...[...new Set(["", ...options, asText(value)])].map((text) =>
        make("option", { value: text }, labels[text] ?? text),
      ),
    );
  }
  Object.assign(input, { value: asText(value), ariaInvalid: String(isWrong) }).setAttribute(
    "aria-describedby",
    `${id}-comment`,
  );
  input.onchange = () => {
    const text = input.value.trim();
    // A pin may be a number, a name or a list, whatever its default is.
    change(text ? (typeof example === "string" && !name.startsWith("pins.") ? JSON.stringify(text) : text) : null);
  };
  const label = make("label", { htmlFor: id, title: name }, titleOf(name));
  return make("div", { className: "field" }, label, input, make("small", { id: `${id}-comment` }, comment));
}
