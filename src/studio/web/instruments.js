// What stands under the lights: the frame rate and the current, the knob, and the sound's bands and beat.

import { byId, contextOf } from "./dom.js";
import { fitPixels } from "./lights.js";
import { playSong, playerEvents, view } from "./player.js";
import { currentSong, ejectSong } from "./song.js";

/** More than any USB supply gives at 5 V. */
const HIGH_CURRENT_MA = 5000;
/** From here on, a current is given in amperes. */
const AMPERES_FROM_MA = 10_000;
/** The part of a band's width that its bar fills. */
const BAR_SHARE = 0.8;
/** The hues of the lowest band and of the highest, in degrees. */
const [BASS_HUE, TREBLE_HUE] = [20, 220];
const FULL_LEVEL = 255;

const bands = byId("bands", HTMLCanvasElement);
const place = byId("song-place", HTMLInputElement);
let peakMa = 0;

function showReadings() {
  const { fps, milliamps, status } = view().readings;
  if (fps !== null) byId("fps").textContent = fps.toFixed(0);
  const isInAmperes = milliamps >= AMPERES_FROM_MA;
  byId("current").textContent = isInAmperes ? (milliamps / 1000).toFixed(1) : String(milliamps);
  byId("current-unit").textContent = isInAmperes ? "A" : "mA";
  // The status is written for the terminal, so its keys, which are in brackets, are taken out.
  byId("status").textContent = status
    .replace(/ {3}\[(, \.|arrows)\] (knob|tilt)(?= {3}|$)/g, "")
    .replace(/\[\w+\] /g, "")
    .replace(/^show \d+, /, "")
    .replace("set microphone = true", "drop a song here")
    .replace(/ {3}/g, " · ");
  if (milliamps <= Math.max(peakMa, HIGH_CURRENT_MA)) return;
  peakMa = milliamps;
  byId("high-current").hidden = false;
  byId("high-current").textContent =
    `These LEDs draw up to ${(peakMa / 1000).toFixed(1)} A. That needs a supply of its own, thick wires and a fuse; or lower the brightness in Settings.`;
}

function showSound() {
  const { heard, sound_ms } = view().moment;
  if (!heard) return;
  const [{ width, height }, context] = [fitPixels(bands), contextOf(bands)];
  const step = width / heard.bands.length;
  context.clearRect(0, 0, width, height);
  heard.bands.forEach((level, band) => {
    const tall = Math.max(1, (height * level) / FULL_LEVEL);
    context.fillStyle = `hsl(${BASS_HUE + ((TREBLE_HUE - BASS_HUE) * band) / heard.bands.length} 90% 62%)`;
    context.fillRect(band * step, height - tall, step * BAR_SHARE, tall);
  });
  byId("beat").style.opacity = String((heard.bpm > 0 ? 1 - heard.phase / FULL_LEVEL : heard.onset / FULL_LEVEL) ** 2);
  const tempo = String(heard.bpm || "–");
  if (byId("bpm").textContent !== tempo) byId("bpm").textContent = tempo;
  if (!place.hidden && !place.matches(":active")) place.value = String(sound_ms);
}

function showStage() {
  const [{ stage }, song] = [view(), currentSong()];
  for (const name of ["pattern", "brightness"]) byId(`button-${name}`).hidden = !stage?.buttons.includes(name);
  byId("knob").hidden = !stage?.has_knob;
  byId("sound").hidden = !stage?.listens;
  byId("pick-song").textContent = song?.name ?? "Play a song…";
  for (const part of [place, byId("eject")]) part.hidden = !song;
  place.max = String(song?.ms ?? 0);
  [peakMa, byId("high-current").hidden] = [0, true];
}

playerEvents.addEventListener("stage", showStage);
playerEvents.addEventListener("readings", showReadings);
playerEvents.addEventListener("frame", showSound);
place.onchange = () => playSong(place.valueAsNumber);
byId("eject").onclick = () => {
  ejectSong();
  playSong(0);
};
