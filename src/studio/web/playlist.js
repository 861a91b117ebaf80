// The list of shows: choosing, ordering, timing and removing them.

import { addText } from "./adding.js";
import { afterClick, byId, make, refill } from "./dom.js";
import { edit } from "./edits.js";
import { inWords } from "./fields.js";
import { playerEvents, playingShow } from "./player.js";
import { playsAlone, problemAt, project, projectEvents, select, selectedShow } from "./project.js";
import { reveal, rowOf } from "./rows.js";
import { describe, duration, isAt, isListed } from "./shows.js";
import { setting } from "./toml.js";

/** What a show that would hold up the others is offered. */
const USUAL_SECONDS = 60;

const list = byId("playlist");

/**
 * @param {Show} show
 * @param {string} name
 */
function timer({ place, value }, name) {
  if (typeof value !== "object") return [];
  const [id, path] = [`seconds-${place.list}-${place.index}`, [place.list, place.index, "seconds"]];
  const input = make("input", { id, value: String(value.seconds ?? ""), placeholder: "∞", inputMode: "decimal" });
  Object.assign(input, {
    ariaLabel: `Seconds for ${name}`,
    ariaInvalid: String(problemAt(path)?.is_error ?? false),
    title: "Seconds, or a time such as 5min; with none, it stays until the button is pressed",
  });
  input.onchange = () => edit({ set: [path, input.value.trim() || null] });
  const unit = typeof value.seconds === "string" ? "" : "s";
  return [input, make("span", { className: "quiet unit", ariaHidden: "true" }, unit)];
}

/**
 * For a text that is a show by itself, as a wand's is.
 * @param {Show} show
 * @param {Show[]} all
 */
function textField({ place, value }, all) {
  if (place.list !== "text") return [];
  const input = make("input", {
    id: `text-${place.index}`,
    className: "text",
    value: String(value),
    ariaLabel: "Text",
  });
  input.ariaInvalid = String(problemAt(["text"])?.is_error ?? false);
  const texts = all.filter((other) => other.place.list === "text").map((other) => String(other.value));
  input.onchange = () => edit(setting(["text"], texts.length > 1 ? texts.with(place.index, input.value) : input.value));
  return [input];
}

/** @param {Show} show */
function problemMark(show) {
  const problems = project.findings.filter((finding) => isAt(show, finding.show)).map(({ problem }) => problem);
  if (problems.length === 0) return [];
  const [kind, title] = [
    problems.some(({ is_error }) => is_error) ? "error" : "warning",
    problems.map(inWords).join("\n"),
  ];
  return [make("span", { className: `mark ${kind}`, role: "img", title, ariaLabel: title }, "⚠")];
}

/**
 * @param {Show} show
 * @param {Show[]} all
 */
function item(show, all) {
  const [{ place }, { name, note }] = [show, describe(show)];
  const count = all.filter((other) => other.place.list === place.list).length;
  const next = count > 1 ? { solo: { ...place, index: Math.min(place.index, count - 2) } } : {};
  return rowOf(
    list,
    {
      ...place,
      count,
      name,
      note,
      isChosen: show === selectedShow(),
      downward: 1,
      choose: () => select({ solo: place }),
      move: (from, index) =>
        edit({ move: [{ ...place, index: from }, index] }, { next: { solo: { ...place, index } } }),
      remove: () => edit({ remove: place }, { next }),
      removal: `Take ${name} off the list; no file is deleted`,
    },
    [...problemMark(show), ...timer(show, name), ...textField(show, all)],
  );
}

/**
 * A show with no time holds up those that follow it.
 * @param {Show[]} shows
 */
function warnOfWaits(shows) {
  const untimed = shows.filter(({ value }) => typeof value === "object" && (value.seconds ?? value.then) === undefined);
  const shuffles = project.form?.fields.some(({ name, value }) => name === "shuffle" && value === true);
  const waits = shows.length > 1 && untimed.length > 0 && (shuffles || untimed[0] !== shows.at(-1));
  byId("waits").hidden = !waits;
  if (!waits) return;
  byId("waits-text").textContent =
    `${describe(untimed[0]).name} has no time, so the shows after it never come unless a button is pressed.`;
  /** @type {Edit[]} */
  const all = untimed.map(({ place }) => ({ set: [[place.list, place.index, "seconds"], String(USUAL_SECONDS)] }));
  byId("time-all").onclick = () => edit({ all });
}

function markPlaying() {
  const playing = playsAlone() ? null : playingShow();
  [...list.children].forEach((row, index) => row.classList.toggle("is-playing", index === playing));
  reveal(list, list.querySelector(".is-playing"));
}

function update() {
  const { shows = [], lists = [] } = project.form ?? {};
  const faults = project.problems.map(({ path }) => path);
  const isNew = refill(list, [shows, project.selection, faults, project.findings], () =>
    shows.map((show) => item(show, shows)),
  );
  byId("below").hidden = lists.length === 0;
  byId("add-text").hidden = !lists.includes("show") && !lists.includes("text");
  byId("play-all").ariaPressed = String(!playsAlone());
  const listed = shows.filter(isListed);
  const isTimed = listed.length > 0 && listed.every(({ seconds }) => seconds !== null);
  byId("total-time").textContent = isTimed
    ? duration(listed.reduce((sum, { seconds }) => sum + (seconds ?? 0), 0))
    : "";
  const empty = shows.length === 0 ? "With nothing listed, the built-in shows play. " : "";
  const hint = `Add more ${project.library.built_ins.length > 0 ? "from the Gallery, or " : ""}by dropping a file on this page.`;
  byId("playlist-hint").textContent = shows.length < 2 ? `${empty}${hint}` : "";
  warnOfWaits(listed);
  if (!isNew) return;
  markPlaying();
  reveal(list, list.querySelector("li:has([aria-current=true])"));
}

projectEvents.addEventListener("change", () => afterClick(update));
playerEvents.addEventListener("show", markPlaying);
byId("play-all").onclick = () => select({});
byId("add-text").onclick = () => addText();
