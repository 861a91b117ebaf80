// The list of the project's segments, where they are renamed, moved and removed.

import { ServerError, showError } from "./api.js";
import { afterClick, byId, make, refill } from "./dom.js";
import { edit } from "./edits.js";
import { inWords } from "./fields.js";
import { offerOn } from "./gallery.js";
import { beginMarking, colorOf, markingEvents } from "./marking.js";
import { isRectangle } from "./outlines.js";
import { problemAt, project, projectEvents, segmentNames, selectedShow } from "./project.js";
import { describe, layersOf, pathOf } from "./shows.js";
import { setting } from "./toml.js";

/** Each key's title, and what it is when it is left out. */
const RUN = { start: ["First LED", "0"], leds: ["LEDs", "the rest"], width: ["Rows of", "no rows"] };
const STRIP = { ...RUN, group: ["In groups of", "1"], spacing: ["Spaced by", "0"] };
const RECTANGLE = { x: ["Column", "0"], y: ["Row", "0"], width: ["Width", "the rest"], height: ["Height", "the rest"] };

/** A move takes several fields, so the other shows on a segment are asked about only once. @type {Set<string>} */
const agreedMoves = new Set();

/** @param {string} name */
const showsOn = (name) =>
  (project.form?.shows ?? []).filter((show) => layersOf(show).some(({ segment }) => segment === name));

/**
 * The numbers and the switches that a segment of its kind has.
 * @param {Segment} segment
 * @returns {[Record<string, string[]>, Record<string, string>]}
 */
function keysOf(segment) {
  if (isRectangle(segment)) return [RECTANGLE, {}];
  return "width" in segment ? [RUN, { serpentine: "Zigzag" }] : [STRIP, { reverse: "Reverse", mirror: "Mirror" }];
}

/**
 * A run that becomes a matrix, or a strip again, loses the keys that were only for its old kind.
 * @param {string} name
 * @param {Segment} segment
 * @param {string} key
 * @param {string | null} value
 */
function setNumber(name, segment, key, value) {
  /** @type {(key: string, value: string | null) => Edit} */
  const set = (own, text) => ({ set: [["segments", name, own], text] });
  const changesKind = key === "width" && !isRectangle(segment) && "width" in segment === (value === null);
  const others = agreedMoves.has(name) ? [] : showsOn(name).filter((show) => show !== selectedShow());
  const options = {
    consequences: others.map((show) => `${describe(show).name}: What plays on ${name} changes with it`),
    onAgreed: () => agreedMoves.add(name),
  };
  if (!changesKind) return edit(set(key, value), options);
  const stale = Object.keys(segment).filter((own) => !(own in RUN));
  return edit(
    {
      all: [set("start", String(segment.start ?? 0)), ...stale.map((own) => set(own, null)), set(key, value)],
    },
    options,
  );
}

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
  if (renamed !== null) return edit({ all: [{ rename: [path, renamed] }, ...uses] });
  const consequences = showsOn(name).map(
    (show) => `${describe(show).name}: What plays on ${name} will have all the LEDs`,
  );
  return edit({ all: [setting(path, null), ...uses] }, { consequences });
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
  const [numberKeys, switchKeys] = keysOf(segment);
  const numbers = Object.entries(numberKeys).map(([key, [label, placeholder]]) => {
    const input = make("input", { id: `segment-${index}-${key}`, value: String(segment[key] ?? ""), placeholder });
    Object.assign(input, {
      inputMode: "numeric",
      ariaInvalid: String(problemAt(["segments", name, key]) !== undefined),
    });
    input.onchange = () => setNumber(name, segment, key, input.value.trim() || null);
    return make("label", { className: "number" }, label, input);
  });
  const switches = Object.entries(switchKeys).map(([key, label]) => {
    const box = make("input", { id: `segment-${index}-${key}`, type: "checkbox", checked: segment[key] === true });
    box.onchange = () => edit(setting(["segments", name, key], box.checked || null));
    return make("label", { className: "switch" }, box, label);
  });
  const fill = {
    id: `segment-${index}-fill`,
    className: "small",
    ariaLabel: `Put an effect on ${name}`,
    onclick: () => offerOn(name),
  };
  const remove = {
    id: `segment-${index}-remove`,
    className: "bare",
    ariaLabel: `Remove the segment ${name}`,
    onclick: () => rename(name, null),
  };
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
