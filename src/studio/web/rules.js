// The list of the project's rules. Each reads as a sentence, opens into a form, and can be tried on the lights.

import { tryFiring } from "./agenda.js";
import { commandFields } from "./commands.js";
import { afterClick, byId, chooser, make, refill } from "./dom.js";
import { edit } from "./edits.js";
import { inWords } from "./fields.js";
import { send } from "./player.js";
import { playsAlone, project, projectEvents, select } from "./project.js";
import { DAYS, capitalized, daysOf, inHex, listOf, sentenceOf } from "./sentences.js";
import { asText, asToml, setting } from "./toml.js";

/** A pin that is tried keeps each level for this long. */
const PULSE_MS = 300;

/** What each kind of rule begins as. @type {Record<string, RuleTable>} */
const NEW_RULES = {
  at: { at: "23:00", do: "off" },
  pin: { pin: 26, do: "toggle" },
  button: { button: "pattern", held: true, do: "off" },
  ir: { ir: 0x45, do: "toggle" },
};

/** The rule whose form is open. */
let opened = -1;
/** Pins are high until they are tried. @type {Set<number>} */
const lowPins = new Set();

const rules = () => project.form?.rules ?? [];

/** @param {string} key */
const isSet = (key) => project.form?.fields.some(({ name, value }) => name === key && value);

/** @param {number} index */
function problemOf(index) {
  const all = [...project.problems, ...project.findings.map(({ problem }) => problem)];
  return all.find(({ path }) => path[0] === "rule" && path[1] === String(index));
}

/**
 * Takes a pin through a pulse, from the level at which it rests. One whose rule fires both ways just changes.
 * @param {number} pin
 * @param {string} goes
 */
function tryPin(pin, goes) {
  const levels = goes === "either" ? [lowPins.has(pin)] : [goes !== "high", goes === "high", goes !== "high"];
  levels.forEach((isHigh, step) => setTimeout(() => send({ pin: [pin, isHigh] }), step * PULSE_MS));
  lowPins[levels.at(-1) ? "delete" : "add"](pin);
}

/**
 * @param {RuleTable} rule
 * @param {number} index
 */
async function tryRule({ at, pin, goes = "low", button, held, ir }, index) {
  if (at !== undefined) return tryFiring(index);
  if (playsAlone()) await select({});
  if (pin !== undefined) tryPin(Number(pin), goes);
  else if (ir !== undefined) send({ key: ir });
  else if (held) send({ hold: button === "brightness" });
  else send(button === "brightness" ? "brightness" : "pattern");
}

/**
 * @param {RuleTable} rule
 * @param {number} index
 */
function form(rule, index) {
  const id = `rule-${index}`;
  /** @type {(key: string, value: Json) => unknown} */
  const set = (key, value) => edit(setting(["rule", index, key], value));
  /** @type {(key: string, label: string, value: string, placeholder: string, change?: (text: string) => unknown) => HTMLInputElement} */
  const text = (key, ariaLabel, value, placeholder, change = (own) => set(key, own || null)) => {
    const input = make("input", { id: `${id}-${key}`, ariaLabel, value, placeholder, spellcheck: false });
    return Object.assign(input, { onchange: () => change(input.value.trim()) });
  };
  /** @type {(key: string) => (text: string) => unknown} */
  const asNumber = (key) => (own) => edit({ set: [["rule", index, key], own] });
  /** @type {(key: string, label: string, options: Record<string, string>, value: string, change?: (value: string) => unknown) => Node} */
  const choice = (key, ariaLabel, options, value, change = (own) => set(key, own)) =>
    Object.assign(chooser(Object.entries(options), value, change), { id: `${id}-${key}`, ariaLabel });
  /**
   * Two fields for a first and a last. One that is left empty begins with its example.
   * @type {(key: "dates" | "between", word: string, examples: string[]) => (Node | string)[]}
   */
  const stretch = (key, word, examples) => {
    const values = listOf(rule[key]);
    const [first, last] = examples.map((example, place) =>
      text(`${key}-${place}`, `${key}, ${place ? "last" : "first"}`, values[place] ?? "", example, (own) =>
        set(key, own ? examples.map((usual, at) => (at === place ? own : (values[at] ?? usual))) : null),
      ),
    );
    return [first, word, last];
  };
  const trigger = () => {
    const { at, pin, goes = "low", button, held, ir } = rule;
    if (at !== undefined)
      return [text("at", "Time", asText(at), "17:30", (own) => set("at", own)), "or sunset - 20min"];
    if (button !== undefined) {
      const buttons = { pattern: "The pattern button", brightness: "The brightness button" };
      const ways = { "": "is pressed", held: "is held for a second" };
      const how = choice("held", "How", ways, held ? "held" : "", (own) => set("held", own ? true : null));
      return [choice("button", "Button", buttons, button), how];
    }
    if (pin === undefined) return ["Key", text("ir", "Key", ir === undefined ? "" : inHex(ir), "0x45", asNumber("ir"))];
    const ways = { low: "goes low: a button", high: "goes high: a motion sensor", either: "changes: a wall switch" };
    return ["Pin", text("pin", "Pin", String(pin), "26", asNumber("pin")), choice("goes", "How", ways, goes)];
  };
  const chosen = daysOf(rule);
  const days = DAYS.map((day) => {
    const toggled = DAYS.filter((other) => chosen.includes(other) !== (other === day));
    const onclick = () => set("days", toggled.length < DAYS.length ? toggled : null);
    const own = { id: `${id}-${day}`, className: "small", ariaPressed: String(chosen.includes(day)), onclick };
    return make("button", { ...own, disabled: toggled.length === 0 }, capitalized(day));
  });
  const parts = {
    When: trigger(),
    Do: [commandFields(`${id}-do`, listOf(rule.do), (value) => set("do", value), 1)],
    For: [text("for", "For how long", asText(rule.for ?? null), "ever", (own) => set("for", own || null)), "or 2min"],
    On: days,
    From: stretch("dates", "to", ["12-01", "01-06"]),
    Between: stretch("between", "and", ["18:00", "07:00"]),
  };
  const rows = Object.entries(parts).flatMap(([title, fields]) => [
    make("dt", {}, title),
    make("dd", { className: "row" }, ...fields),
  ]);
  return make("dl", {}, ...rows);
}

/**
 * @param {RuleTable} rule
 * @param {number} index
 */
function item(rule, index) {
  const [id, problem, isOpen] = [`rule-${index}`, problemOf(index), index === opened];
  /** @param {number} chosen */
  const open = (chosen) => {
    opened = chosen;
    update();
  };
  const sentence = { id, className: "bare sentence", ariaExpanded: String(isOpen) };
  const remove = { id: `${id}-remove`, className: "bare", ariaLabel: "Remove this rule" };
  const heading = [
    make("button", { ...sentence, onclick: () => open(isOpen ? -1 : index) }, sentenceOf(rule)),
    make("button", { id: `${id}-try`, className: "small", onclick: () => tryRule(rule, index) }, "Try"),
    make("button", { ...remove, onclick: () => edit({ remove: { list: "rule", index } }).then(() => open(-1)) }, "×"),
  ];
  return make(
    "li",
    {},
    make("div", { className: "row heading" }, ...heading),
    ...(isOpen ? [form(rule, index)] : []),
    ...(problem ? [make("small", { className: problem.is_error ? "error" : "warning" }, inWords(problem))] : []),
  );
}

/**
 * Adds a rule, and the settings that one of its kind cannot do without.
 * @param {string} kind
 */
function add(kind) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const needs = { at: { time_zone: zone, rtc: true }, ir: { ir: true } }[kind] ?? {};
  // A maker who has timed rules and no clock chip has chosen that.
  const lacking = Object.entries(needs).filter(([key]) => !isSet(key) && !rules().some((rule) => kind in rule));
  opened = rules().length;
  const rule = { add_rule: asToml(/** @type {Json} */ (NEW_RULES[kind])) };
  return edit({ all: [...lacking.map(([key, value]) => setting([key], value)), rule] });
}

function update() {
  byId("tab-rules").hidden = !project.form?.rules;
  byId("no-rules").hidden = rules().length > 0;
  const shown = [rules(), opened, rules().map((_, index) => problemOf(index)), project.form?.show_names];
  refill(byId("rule-list"), shown, () => rules().map((rule, index) => item(Object(rule), index)));
}

projectEvents.addEventListener("change", () => afterClick(update));
projectEvents.addEventListener("select", () => lowPins.clear());
for (const button of byId("add-rule").querySelectorAll("button")) button.onclick = () => add(button.value);
