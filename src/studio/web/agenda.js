// The coming day as a line of time: when the lights are on, and when each rule fires. A click plays from there.

import { call, coalesced } from "./api.js";
import { byId, make, refill } from "./dom.js";
import { contentKey, unsaved } from "./files.js";
import { project, projectEvents, select } from "./project.js";
import { sentenceOf } from "./sentences.js";

const MINUTE_MS = 60_000;
const HOURS = 24;
const DAY_MINUTES = 60 * HOURS;
const LABEL_HOURS = 3;
/** A rule is tried from this long before it fires. */
const LEAD_MINUTES = 2 / 60;

const dayField = byId("agenda-day", HTMLInputElement);
/** @type {Agenda | null} */
let agenda = null;
/** All that it was made from. */
let agendaKey = "";

/**
 * A local time, as in 2027-06-21T21:00:00. It is reckoned as UTC, since the browser's zone may not be the project's.
 * @param {string} start
 * @param {number} minutes
 */
const after = (start, minutes) =>
  new Date(Date.parse(`${start}Z`) + Math.round(minutes * MINUTE_MS))
    .toISOString()
    .slice(0, "2027-06-21T21:00:00".length);

/** @param {string} time */
const clockOf = (time) => time.split("T")[1].slice(0, "21:00".length);

/**
 * Plays the project from just before a timed rule's next firing.
 * @param {number} rule
 */
export async function tryFiring(rule) {
  await load();
  const time = agenda?.next_firings[rule];
  if (time) await select({ date: after(time, -LEAD_MINUTES) });
}

/**
 * @template {HTMLElement} T
 * @param {T} element
 * @param {number} from In minutes.
 * @param {number} [to]
 */
function placed(element, from, to) {
  element.style.left = `${(100 * from) / DAY_MINUTES}%`;
  if (to !== undefined) element.style.width = `${(100 * (to - from)) / DAY_MINUTES}%`;
  return element;
}

/** @param {Agenda} shown */
function line({ start, firings, changes }) {
  const lit = changes.flatMap(([from, isOn], index) =>
    isOn ? [placed(make("i", { className: "lit" }), from, changes[index + 1]?.[0] ?? DAY_MINUTES)] : [],
  );
  const hours = Array.from({ length: HOURS }, (_, hour) => {
    const date = after(start, 60 * hour);
    const [title, isChosen] = [`Try ${clockOf(date)}`, date === project.selection.date];
    const own = { id: `hour-${hour}`, className: "hour", title, ariaLabel: title, ariaPressed: String(isChosen) };
    const label = Number.parseInt(clockOf(date), 10) % LABEL_HOURS === 0 ? clockOf(date) : "";
    return make("button", { ...own, onclick: () => select({ date }) }, make("small", {}, label));
  });
  const marks = firings.map(([minute, rule]) => {
    const title = `${clockOf(after(start, minute))}: ${sentenceOf(project.form?.rules?.[rule] ?? {})}`;
    const onclick = () => select({ date: after(start, minute - LEAD_MINUTES) });
    return placed(make("button", { className: "firing", title, ariaLabel: title, onclick }), minute);
  });
  return [...lit, ...hours, ...marks];
}

/** @param {Agenda} shown */
function inWords({ start, changes: [[, isOn], ...later] }) {
  const changes = later.map(([minute, goesOn]) => `${goesOn ? "on" : "off"} at ${clockOf(after(start, minute))}`);
  const state = isOn ? "On" : "Off";
  return `${later.length > 0 ? `${state} at first, ${changes.join(", ")}` : `${state} all day`}. Click an hour to see it.`;
}

/** The server plays the day through, so it is asked only while that is in sight. */
const load = coalesced(async () => {
  const key = JSON.stringify([contentKey(), dayField.value]);
  if (byId("rules").hidden) return;
  if (key !== agendaKey) {
    const [isTimed, day] = [project.form?.rules?.some((rule) => Object(rule).at !== undefined), dayField.value];
    const request = { overlay: unsaved(), day: day && dayField.validity.valid ? day : null };
    // While the project has a mistake, the last line stays.
    [agenda, agendaKey] = [isTimed ? await call("agenda", request).catch(() => agenda) : null, key];
  }
  const shown = agenda;
  byId("agenda").hidden = !shown;
  if (!shown) return;
  byId("agenda-title").textContent = dayField.value ? "That day" : "The coming day";
  byId("agenda-words").textContent = inWords(shown);
  refill(byId("day"), [shown, project.form?.rules, project.selection.date], () => line(shown));
});

dayField.onchange = load;
projectEvents.addEventListener("change", load);
byId("tabs").addEventListener("tabchange", load);
