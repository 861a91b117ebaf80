// The list of the project's segments, where they are renamed, moved and removed.

import { ServerError, showError } from "./api.js";
import { afterClick, byId, make, refill } from "./dom.js";
import { inWords } from "./fields.js";
import { offerOn } from "./gallery.js";
import { beginMarking, colorOf, markingEvents } from "./marking.js";
import { isRectangle } from "./outlines.js";
import { edit, problemAt, project, projectEvents, segmentNames } from "./project.js";
import { layersOf, pathOf } from "./shows.js";
import { setting } from "./toml.js";

/** Each key's title, and what it is when it is left out. */
const RUN = { start: ["First LED", "0"], leds: ["LEDs", "the rest"], group: ["In groups of", "1"] };
const RECTANGLE = { x: ["Column", "0"], y: ["Row", "0"], width: ["Width", "the rest"], height: ["Height", "the rest"] };
const SWITCHES = { reverse: "Reverse", mirror: "Mirror" };

/**
 * Gives a segment another name, in the layers that are on it too. With none it goes, and they have all the LEDs.
 * @param {string} name
 * @param {string | null} renamed
 */
function rename(name, renamed) {
  const uses = (project.form?.shows ?? []).flatMap((show) =>
    layersOf(show).flatMap((layer, index) =>
      layer.segment === name ? [setting([...pathOf(show, index), "segment"], renamed)] : [],
    ),
  );
  const path = ["segments", name];
  return edit({ all: [renamed === null ? setting(path, null) : { rename: [path, renamed] }, ...uses] });
}

/**
 * @param {[string, Json]} named
 * @param {number} index
 */
function item([name, value], index) {
  const [segment, problem] = [Object(value), problemAt(["segments", name])];
  const title = make("input", { id: `segment-${index}`, value: name, ariaLabel: `Name of ${name}` });
  title.onchange = () => {
    const wanted = title.value.trim();
    if (wanted && !segmentNames().includes(wanted)) return void rename(name, wanted);
    title.value = name;
    if (wanted && wanted !== name) showError(new ServerError(`Another segment is called ${wanted}.`));
  };
  const numbers = Object.entries(isRectangle(segment) ? RECTANGLE : RUN).map(([key, [label, placeholder]]) => {
    const input = make("input", { id: `segment-${index}-${key}`, value: String(segment[key] ?? ""), placeholder });
    Object.assign(input, {
      inputMode: "numeric",
      ariaInvalid: String(problemAt(["segments", name, key]) !== undefined),
    });
    input.onchange = () => edit({ set: [["segments", name, key], input.value.trim() || null] });
    return make("label", { className: "number" }, label, input);
  });
  const switches = Object.entries(isRectangle(segment) ? {} : SWITCHES).map(([key, label]) => {
    const box = make("input", { id: `segment-${index}-${key}`, type: "checkbox", checked: segment[key] === true });
    box.onchange = () => edit(setting(["segments", name, key], box.checked || null));
    return make("label", { className: "switch" }, box, label);
  });
  const fill = { className: "small", ariaLabel: `Put an effect on ${name}`, onclick: () => offerOn(name) };
  const remove = { className: "bare", ariaLabel: `Remove the segment ${name}`, onclick: () => rename(name, null) };
  const row = make(
    "li",
    {},
    make(
      "div",
      { className: "row heading" },
      title,
      make("button", fill, "Put an effect on it"),
      make("button", remove, "×"),
    ),
    make("div", { className: "row" }, ...numbers, ...switches),
    make("small", { className: "error" }, problem ? inWords(problem) : ""),
  );
  row.style.borderLeftColor = colorOf(index);
  return row;
}

function update() {
  const segments = project.form?.segments;
  const faults = project.problems.filter(({ path }) => path[0] === "segments");
  byId("tab-segments").hidden = !segments;
  refill(byId("segment-list"), [segments, faults], () => (segments ?? []).map(item));
}

projectEvents.addEventListener("change", () => afterClick(update));
markingEvents.addEventListener("made", () => byId("tab-segments").click());
byId("mark-segment").onclick = beginMarking;
