// The device's buttons and its knob.

import { byId } from "./dom.js";
import { isPhotograph, send } from "./player.js";
import { playsAlone, project, select, selectedShow } from "./project.js";

/** The server counts presses in a byte. */
const MAX_PRESSES = 256;

const chosenPlace = () => project.form?.shows.findIndex((show) => show === selectedShow()) ?? -1;

function pressPattern() {
  if (!project.file || !(playsAlone() || isPhotograph())) return send("pattern");
  // A wand has a built-in show before those that are listed, so its places are one further on.
  const [place, count] = [chosenPlace(), project.form?.shows.length ?? 0];
  const now = project.selection.presses ?? (isPhotograph() ? Math.max(place, Math.min(count, 1) - 1) + 1 : place);
  return select({ presses: (now + 1) % MAX_PRESSES });
}

/** @param {number} detents Clockwise. */
function turnKnob(detents) {
  const choosesShow = project.form?.fields.some(({ name, value }) => name === "knob" && value === "show");
  if (!choosesShow || !playsAlone()) return send({ turn: detents });
  const count = Math.max(project.form?.shows.length ?? 0, 1);
  return select({ presses: (Math.max(chosenPlace(), 0) + detents + count) % count });
}

byId("button-brightness").onclick = () => send("brightness");
byId("button-pattern").onclick = pressPattern;
byId("knob-left").onclick = () => turnKnob(-1);
byId("knob-right").onclick = () => turnKnob(1);
byId("knob").addEventListener("wheel", (event) => {
  event.preventDefault();
  void turnKnob(-Math.sign(event.deltaY));
});
