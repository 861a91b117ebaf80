// Rules and commands, in plain words.

import { duration } from "./shows.js";

export const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const WORKING_DAYS = 5;
/** It has every date. */
const LEAP_YEAR = 2000;

/** @type {Record<string, string | undefined>} */
const VERBS = {
  on: "switch on",
  off: "switch off",
  toggle: "switch on or off",
  next: "play the next show",
  previous: "play the previous show",
};

/**
 * A key's values, whether it has one or a list.
 * @param {string | string[] | undefined} value
 */
export const listOf = (value) => [value ?? []].flat().map(String);

/** @param {string} text */
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string[]} items */
const joined = (items) => new Intl.ListFormat("en-GB").format(items);

/** @param {number} code */
export const inHex = (code) => `0x${code.toString(16).toUpperCase().padStart(2, "0")}`;

/**
 * A command's first word, and the rest.
 * @param {string} command
 */
export function partsOf(command) {
  const [, verb = "", rest = ""] = /^\s*(\S*)\s*(.*?)\s*$/s.exec(command) ?? [];
  return { verb: verb.toLowerCase(), rest };
}

/** @param {string} command */
export function commandInWords(command) {
  const { verb, rest } = partsOf(command);
  if (verb === "show") return `play ${rest}`;
  if (verb === "control") return rest.includes("=") ? `set ${rest.replace(/\s*=\s*/, " to ")}` : `trigger ${rest}`;
  if (verb !== "level") return VERBS[verb] ?? command;
  const way = { "+": "raise", "-": "lower" }[rest.charAt(0)];
  return way ? `${way} the level by ${rest.slice(1)}` : `set the level to ${rest}`;
}

/**
 * The days of the week that a rule applies on, as some of DAYS.
 * @param {RuleTable} rule
 */
export function daysOf({ days = DAYS }) {
  const named = listOf(days).map((name) => name.trim().toLowerCase());
  const groupOf = (/** @type {number} */ place) => (place < WORKING_DAYS ? "weekday" : "weekend");
  return DAYS.filter((day, place) => named.some((name) => name.startsWith(day) || name.startsWith(groupOf(place))));
}

/** @param {string[]} days */
function daysInWords(days) {
  if (days.join() === DAYS.slice(0, WORKING_DAYS).join()) return "on weekdays";
  return days.join() === DAYS.slice(WORKING_DAYS).join() ? "at weekends" : `on ${joined(days.map(capitalized))}`;
}

/** @param {string} date As in "12-24". */
function dateInWords(date) {
  const [month, day] = date.split("-").map(Number);
  const time = new Date(LEAP_YEAR, month - 1, day);
  return time.getDate() === day ? time.toLocaleDateString("en-GB", { day: "numeric", month: "long" }) : date;
}

/** @param {RuleTable} rule */
function triggerInWords({ at, pin, goes = "low", button, held, ir }) {
  const [, sun, sign, offset] = /^(sunrise|sunset)\s*([+-])\s*(.+)/i.exec(String(at)) ?? [];
  if (sun) return `${offset} ${sign === "-" ? "before" : "after"} ${sun}`;
  if (at !== undefined) return `at ${at}`;
  if (pin !== undefined) return `when pin ${pin} ${goes === "either" ? "changes" : `goes ${goes}`}`;
  if (button !== undefined) return `when the ${button} button is ${held ? "held" : "pressed"}`;
  return typeof ir === "number" ? `when the remote's key ${inHex(ir)} is pressed` : "never";
}

/** @param {RuleTable} rule */
export function sentenceOf(rule) {
  const [days, dates, hours] = [daysOf(rule), listOf(rule.dates).map(dateInWords), listOf(rule.between)];
  const when = [
    triggerInWords(rule),
    hours.length > 0 && `between ${hours.join(" and ")}`,
    days.length < DAYS.length && daysInWords(days),
    dates.length > 0 && `${dates.length > 1 ? "from" : "on"} ${dates.join(" to ")}`,
  ];
  const length = typeof rule.for === "number" ? duration(rule.for) : rule.for;
  const what = joined(listOf(rule.do).map(commandInWords));
  return capitalized(`${when.filter(Boolean).join(" ")}, ${what}${length ? ` for ${length}` : ""}.`);
}
