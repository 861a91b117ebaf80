// How the playlist goes from show to show: its transition, its order, its timer and its memory.

import { afterClick, byId } from "./dom.js";
import { edit, problemAt, project, projectEvents } from "./project.js";
import { asText, asToml } from "./toml.js";

/** The settings that stand under the playlist, and so not in the form. */
export const PLAYBACK_KEYS = ["transition", "fade_seconds", "shuffle", "remember", "timer"];

const transition = byId("transition", HTMLSelectElement);
const [fade, shuffle, remember, timer, on, off] = ["fade", "shuffle", "remember", "timer", "timer-on", "timer-off"].map(
  (id) => byId(id, HTMLInputElement),
);

/** @type {(key: string, value: string | null) => unknown} */
const set = (key, value) => edit({ set: [[key], value] });
/** @param {string} key */
const fieldOf = (key) => project.form?.fields.find(({ name }) => name === key);

/** @type {(input: HTMLInputElement, path: string[], value: Json | undefined) => void} */
function show(input, path, value) {
  if (input !== document.activeElement) input.value = asText(value ?? null);
  input.ariaInvalid = String(problemAt(path)?.is_error ?? false);
}

function update() {
  byId("playback").hidden = !fieldOf("transition");
  const [kind, seconds, times] = ["transition", "fade_seconds", "timer"].map(fieldOf);
  transition.value = asText(kind?.value ?? kind?.example ?? null).toLowerCase();
  show(fade, ["fade_seconds"], seconds?.value ?? seconds?.example);
  for (const box of [shuffle, remember]) box.checked = fieldOf(box.id)?.value === true;
  timer.checked = Boolean(times?.value);
  byId("timer-times").hidden = !timer.checked;
  const table = Object(times?.value ?? times?.example);
  show(on, ["timer", "on"], table.on);
  show(off, ["timer", "off"], table.off);
}

transition.onchange = () => set("transition", asToml(transition.value));
fade.onchange = () => set("fade_seconds", fade.value.trim() || null);
for (const box of [shuffle, remember]) box.onchange = () => set(box.id, box.checked ? "true" : null);
timer.onchange = () => set("timer", timer.checked ? asToml({ on: on.value, off: off.value }) : null);
on.onchange = () => edit({ set: [["timer", "on"], on.value.trim()] });
off.onchange = () => edit({ set: [["timer", "off"], off.value.trim()] });
projectEvents.addEventListener("change", () => afterClick(update));
