// One setting, as a row of a form.

import { chooser, make } from "./dom.js";
import { asText, asToml } from "./toml.js";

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
  db: "(dB)",
  mic: "Microphone",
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
 * The server's words are written for a project file, whose quotes a field does without.
 * @param {string} text
 */
const unquoted = (text) => text.replace(/,? (without|in double) quotes/g, "").replace(/[`"]/g, "");

/** @param {Problem} problem */
export function inWords({ message, help }) {
  const words = unquoted(help ? `${message}: ${help}` : message);
  return `${words[0].toUpperCase()}${words.slice(1)}`;
}

/**
 * A field's comment, without any sentence that only lists its choices.
 * @param {Field} field
 */
function helpOf({ comment, choices }) {
  const isList = (/** @type {string} */ sentence) =>
    choices.includes(/^(?:One of )?([\w-]+)(?: \([^)]*\))?(?:,| or) /.exec(sentence)?.[1] ?? "");
  const sentences = unquoted(comment).split(/(?<=\.)\s+/);
  return sentences.filter((sentence) => !isList(sentence)).join(" ");
}

/**
 * What is typed for a port, as TOML. Several pins need no brackets or quotes.
 * @param {string} text
 */
function pinsAsToml(text) {
  if (text.startsWith("[") || !text.includes(",")) return text;
  const pins = text.split(",").map((pin) => pin.trim().replaceAll('"', ""));
  return asToml(pins.filter(Boolean).map((pin) => (/^\d+$/.test(pin) ? Number(pin) : pin)));
}

/**
 * @param {Field} field
 * @param {(value: string | null) => unknown} change Given the value as TOML, or null for the default.
 * @param {Problem} [problem]
 */
export function fieldRow(field, change, problem) {
  const { name, example, value, choices } = field;
  const [id, options] = [`setting-${name}`, typeof example === "boolean" ? ["true", "false"] : choices];
  /** @param {string} text */
  const confirm = (text) => {
    if (!text) return change(null);
    if (name.startsWith("pins.")) return change(pinsAsToml(text));
    // A gain may be a number, although its default is a word.
    const isText = typeof example === "string" && Number.isNaN(Number(text));
    return change(isText ? JSON.stringify(text) : text);
  };
  const labelOf = (/** @type {string} */ text) => ({ true: "on", false: "off" })[text] ?? text;
  /** @type {[string, string][]} */
  const labelled = options.map((text) => [text, labelOf(text)]);
  /** @type {HTMLInputElement | HTMLSelectElement} */
  const input =
    options.length > 0
      ? chooser([["", `${labelOf(asText(example))} (default)`], ...labelled], asText(value), confirm)
      : make("input", {
          value: asText(value),
          placeholder: asText(example),
          spellcheck: false,
          onchange: () => void confirm(input.value.trim()),
        });
  Object.assign(input, { id, ariaInvalid: String(problem?.is_error ?? false) }).setAttribute(
    "aria-describedby",
    `${id}-comment`,
  );
  const label = make("label", { htmlFor: id, title: name }, titleOf(name));
  const className = problem ? (problem.is_error ? "error" : "warning") : "";
  const said = make("small", { id: `${id}-comment`, className }, problem ? inWords(problem) : helpOf(field));
  return make("div", { className: "field" }, label, input, said);
}
