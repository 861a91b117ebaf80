// Making a segment on the lights: by dragging over them or with the arrow keys, and then naming it there.

import { byId } from "./dom.js";
import { edit } from "./edits.js";
import { fitPixels } from "./lights.js";
import { drawOutlines } from "./outlines.js";
import { playerEvents, view } from "./player.js";
import { project, projectEvents, segmentNames } from "./project.js";
import { setting } from "./toml.js";
import { ARROWS } from "./viewpoint.js";

const MARKED_COLOR = "#fff";
/** A press that moves less than this is a click, which marks nothing. */
const MIN_DRAG_PIXELS = 6;
/** The golden angle keeps neighbours' hues apart, however many there are. */
const [FIRST_HUE, HUE_STEP] = [190, 137.5];
/** Page Up and Page Down move by so many LEDs. */
const PAGE_LEDS = 10;
/** In LED spacings: the two ends of a ring are no further apart than this. */
const MAX_RING_GAP = 3;
const SEAM_NOTE = ". A segment cannot cross LED 0, so make one on each side";

const canvas = byId("marks", HTMLCanvasElement);
const naming = byId("naming", HTMLFormElement);
const nameInput = byId("segment-name", HTMLInputElement);

/** The two ends of what is marked, as dots of the layout. @type {{ from: number, to: number } | null} */
let marked = null;
/**
 * Where the pointer went down, the dot that it was last at, and how often it has gone round past a ring's first LED.
 * @type {{ x: number, y: number, dot: number, latest: number, laps: number } | null}
 */
let pressed = null;
let drawn = /** @type {unknown[]} */ ([]);

/** Fires `made`, with the name as its `detail`. */
export const markingEvents = new EventTarget();

/** @param {number} index A segment's place among the project's. */
export const colorOf = (index) => `hsl(${FIRST_HUE + index * HUE_STEP} 90% 68%)`;

/** The dots that are LEDs, each with its place. */
function dots() {
  const { layout, stage } = view();
  const indices = stage?.indices ?? [];
  return indices.flatMap((index, dot) => {
    const place = layout?.places[dot];
    return index !== null && place ? [{ dot, index, place }] : [];
  });
}

/** @param {number[]} place In LED spacings. */
function nearest([x, y]) {
  const distance = (/** @type {{ place: number[] }} */ { place }) => Math.hypot(place[0] - x, place[1] - y);
  return dots().reduce((best, other) => (distance(other) < distance(best) ? other : best)).dot;
}

/** @returns {[Segment, string] | null} What is marked, and that in words. */
function markedSegment() {
  const ends = [marked?.from, marked?.to].flatMap((end) => dots().filter(({ dot }) => dot === end));
  if (ends.length < 2) return null;
  const span = (/** @type {number[]} */ [a, b]) => [Math.min(a, b), Math.abs(a - b) + 1];
  if (view().layout?.is_screen) {
    const [[x, width], [y, height]] = [0, 1].map((axis) => span(ends.map(({ place }) => Math.floor(place[axis]))));
    return [{ x, y, width, height }, `${width} × ${height}, from column ${x} and row ${y}`];
  }
  const [start, leds] = span(ends.map(({ index }) => index));
  return [{ start, leds }, leds === 1 ? `LED ${start}` : `${leds} LEDs, from ${start} to ${start + leds - 1}`];
}

function draw() {
  const [{ layout, stage, placement }, segments] = [view(), project.form?.segments];
  const showsAll = marked !== null || !byId("segments").hidden;
  const state = [marked, showsAll, segments, layout, ...Object.values(placement)];
  if (!layout || !stage?.indices || state.every((part, index) => part === drawn[index])) return;
  drawn = state;
  const named = (segments ?? []).map(([name, own], index) => ({
    name,
    segment: Object(own),
    leds: project.form?.segment_leds[name] ?? [],
    color: colorOf(index),
  }));
  const [segment] = (marked && markedSegment()) ?? [];
  const leds = Array.from({ length: segment?.leds ?? 0 }, (_, place) => (segment?.start ?? 0) + place);
  const outlines = [...(showsAll ? named : []), ...(segment ? [{ name: "", segment, leds, color: MARKED_COLOR }] : [])];
  drawOutlines(canvas, outlines, { layout, indices: stage.indices, placement });
}

/** @param {{ from: number, to: number } | null} ends */
function mark(ends) {
  marked = ends;
  byId("marked").textContent = markedSegment()?.[1] ?? "";
  naming.hidden = !marked;
  byId("new-segment").ariaPressed = String(marked !== null);
  update();
}

function update() {
  const { stage } = view();
  const canMark = Boolean(project.form?.segments && stage?.indices?.length);
  byId("new-segment").hidden = !canMark;
  // Where a drag turns or tilts the lights, it marks them only after the button has been pressed.
  canvas.classList.toggle("is-active", canMark && (marked !== null || !(stage?.tilts || stage?.layout?.points)));
  canvas.classList.toggle("is-marking", marked !== null);
  canvas.tabIndex = marked ? 0 : -1;
  draw();
}

export function beginMarking() {
  const first = dots().at(0)?.dot;
  if (first === undefined) return;
  mark({ from: first, to: first });
  canvas.focus();
}

/** @param {PointerEvent} event */
function dotAt({ offsetX, offsetY }) {
  const [{ left, top, spacing }, { ratio }] = [view().placement, fitPixels(canvas)];
  return nearest([(offsetX * ratio - left) / spacing, (offsetY * ratio - top) / spacing]);
}

canvas.addEventListener("pointerdown", (event) => {
  const dot = dotAt(event);
  pressed = { x: event.x, y: event.y, dot, latest: dot, laps: 0 };
  canvas.setPointerCapture(event.pointerId);
});
canvas.addEventListener("pointermove", (event) => {
  if (!pressed || Math.hypot(event.x - pressed.x, event.y - pressed.y) <= MIN_DRAG_PIXELS) return;
  const [dot, all] = [dotAt(event), dots()];
  const [first, last] = [all[0], all[all.length - 1]];
  const gap = Math.hypot(first.place[0] - last.place[0], first.place[1] - last.place[1]);
  // On a ring, the pointer is taken to have gone the shorter way round.
  if (!view().layout?.is_screen && all.length > 2 * MAX_RING_GAP && gap <= MAX_RING_GAP)
    pressed.laps += Math.round((pressed.latest - dot) / all.length);
  pressed.latest = dot;
  mark({ from: pressed.dot, to: pressed.laps === 0 ? dot : (pressed.laps > 0 ? last : first).dot });
  if (pressed.laps !== 0) byId("marked").append(SEAM_NOTE);
});
canvas.onlostpointercapture = () => {
  pressed = null;
  if (marked) nameInput.focus();
};

canvas.addEventListener("keydown", (event) => {
  if (event.key === "Enter") nameInput.focus();
  const [all, arrow] = [dots(), ARROWS[event.key]];
  const at = all.findIndex(({ dot }) => dot === marked?.to);
  /** @type {Record<string, number | undefined>} */
  const jumps = { Home: -all.length, End: all.length, PageUp: -PAGE_LEDS, PageDown: PAGE_LEDS, Enter: 0 };
  const steps = arrow ? arrow[0] + arrow[1] : jumps[event.key];
  if (!marked || at < 0 || steps === undefined) return;
  event.preventDefault();
  if (steps === 0) return;
  const to =
    arrow && view().layout?.is_screen
      ? nearest(all[at].place.map((along, axis) => along + arrow[axis]))
      : all[Math.max(0, Math.min(at + steps, all.length - 1))].dot;
  mark({ from: event.shiftKey ? marked.from : to, to });
});

function stopMarking() {
  mark(null);
  naming.reset();
  byId("new-segment").focus();
}

nameInput.oninput = () => {
  const isTaken = segmentNames().includes(nameInput.value.trim());
  nameInput.setCustomValidity(isTaken ? "Another segment has this name." : "");
};
naming.addEventListener("submit", async (event) => {
  event.preventDefault();
  const [name, [segment] = []] = [nameInput.value.trim(), markedSegment() ?? undefined];
  if (!name || !segment) return;
  stopMarking();
  await edit(setting(["segments", name], /** @type {Json} */ (segment)));
  markingEvents.dispatchEvent(new CustomEvent("made", { detail: name }));
});
byId("stage").addEventListener("keydown", ({ key }) => key === "Escape" && marked && stopMarking());
byId("cancel-segment").onclick = stopMarking;
byId("new-segment").onclick = () => (marked ? stopMarking() : beginMarking());
playerEvents.addEventListener("frame", draw);
projectEvents.addEventListener("change", update);
byId("tabs").addEventListener("tabchange", draw);
