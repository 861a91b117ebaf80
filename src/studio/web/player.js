// Keeps the lights moving: asks the server's model for frames, and passes it the buttons and the tilt.

import { ServerError, callForBytes, showError } from "./api.js";
import { byId, prefersReducedMotion } from "./dom.js";
import { Lights } from "./lights.js";
import { drawSwing } from "./swing.js";
import { Viewpoint } from "./viewpoint.js";

/** The frame rate and the current are updated no faster than they can be read. */
const READINGS_INTERVAL_MS = 250;
const RETRY_MS = 1000;
const FRAME_MS = 1000 / 60;
/** This many frames are asked for at once, while as many are still waiting to be shown. */
const BATCH_FRAMES = 3;

const canvas = byId("lights", HTMLCanvasElement);
const lights = new Lights(canvas);
const viewpoint = new Viewpoint(canvas);

/**
 * @typedef {object} Playing
 * @property {Stage} stage
 * @property {() => void} replace Called if the server no longer has the stage.
 * @property {Uint8Array[]} frames Those that are yet to be shown.
 * @property {boolean} isWaiting
 */

/** @type {Playing | null} */
let playing = null;
/** The latest picture. @type {{ layout: Layout, colors: Uint8Array } | { sweep: Sweep, photograph: ImageBitmap } | null} */
let shown = null;
/** @type {(string | object)[]} */
let gestures = [];
let isPaused = false;
let clock = 0;
let readAt = 0;
/** When the next frame is to be shown. */
let dueAt = 0;

/** How long this show has played. */
export const clockMs = () => Math.round(clock);
export const restartClock = () => void (clock = 0);
export const isPhotograph = () => playing?.stage.sweep !== undefined;

/** @param {"pattern" | "brightness"} button */
export const press = (button) => void gestures.push(button);

/** @param {boolean} pauses */
function pause(pauses) {
  isPaused = pauses;
  byId("pause").textContent = pauses ? "Play" : "Pause";
}

/** @param {Readings} readings */
function report({ fps, milliamps, status }) {
  readAt = performance.now();
  if (fps !== null) byId("fps").textContent = fps.toFixed(0);
  byId("current").textContent = milliamps.toLocaleString("en");
  // The status is written for the terminal, so its keys, which are in brackets, are taken out.
  byId("status").textContent = status
    .replace(/\[\w+\] /g, "")
    .replace(/^show \d+, /, "")
    .replace(/ {3}/g, " · ");
}

function draw() {
  if (shown && "sweep" in shown) drawSwing(canvas, shown.photograph, shown.sweep, isPaused ? null : performance.now());
  else if (shown) lights.draw(viewpoint.seen(shown.layout), shown.colors);
}

/** @param {Playing} current */
async function step(current) {
  const { number, layout, sweep, tilts, peak_ma } = current.stage;
  const sent = tilts && viewpoint.tilt ? [...gestures, { tilt: viewpoint.tilt }] : gestures;
  const isPressed = gestures.length > 0;
  gestures = [];
  current.isWaiting = true;
  const [readings, bytes] = await callForBytes("step", { stage: number, frames: BATCH_FRAMES, gestures: sent });
  const photograph = sweep && (await createImageBitmap(new Blob([bytes])));
  if (current !== playing) return;
  current.isWaiting = false;
  if (sweep && photograph) {
    shown = { sweep, photograph };
    report({ fps: null, milliamps: peak_ma ?? 0, status: "One swing, and the current at its peak" });
  } else if (layout) {
    const size = bytes.length / BATCH_FRAMES;
    const frames = Array.from({ length: BATCH_FRAMES }, (_, frame) => bytes.subarray(frame * size, (frame + 1) * size));
    if (!isPaused) current.frames.push(...frames);
    else if (isPressed) shown = { layout, colors: frames[BATCH_FRAMES - 1] };
    if (isPaused || performance.now() - readAt > READINGS_INTERVAL_MS) report(/** @type {Readings} */ (readings));
  }
}

/**
 * Takes the frames whose time has come. A page that has fallen behind gets a slower show, and not a jump.
 * @param {Playing} current
 * @param {number} now
 */
function takeFrames({ stage: { layout }, frames }, now) {
  if (!layout) return;
  for (dueAt = Math.max(dueAt, now - BATCH_FRAMES * FRAME_MS); dueAt < now + FRAME_MS / 2; dueAt += FRAME_MS) {
    const colors = frames.shift();
    if (!colors) {
      dueAt = now;
      break;
    }
    shown = { layout, colors };
    clock += FRAME_MS;
  }
}

/** @param {Playing} current */
function advance(current) {
  step(current).catch((error) => {
    if (error instanceof ServerError) return current === playing && current.replace();
    showError(error);
    return setTimeout(() => (current.isWaiting = false), RETRY_MS);
  });
}

let drawn = /** @type {unknown[]} */ ([]);

/** @param {number} now */
function tick(now) {
  requestAnimationFrame(tick);
  const moves = !isPaused && !isPhotograph();
  if (playing && moves) takeFrames(playing, now);
  if (playing && !playing.isWaiting && (gestures.length > 0 || (moves && playing.frames.length <= BATCH_FRAMES)))
    advance(playing);
  const state = [shown, viewpoint.turn, canvas.clientWidth, canvas.clientHeight, isPaused];
  if ((isPhotograph() && !isPaused) || state.some((part, index) => part !== drawn[index])) draw();
  drawn = state;
}

/**
 * @param {Stage} stage
 * @param {() => void} replace
 */
export function play(stage, replace) {
  playing = { stage, replace, frames: [], isWaiting: false };
  if (stage.layout && stage.colors) shown = { layout: stage.layout, colors: Uint8Array.from(stage.colors) };
  advance(playing);
  for (const name of ["pattern", "brightness"]) byId(`button-${name}`).hidden = !stage.buttons.includes(name);
  const grip = stage.tilts ? "tilt" : stage.layout?.points ? "turn" : null;
  viewpoint.allow(grip);
  byId("stage-hint").textContent = grip ? `Drag, or use the arrow keys, to ${grip} it` : "";
}

pause(prefersReducedMotion.matches);
prefersReducedMotion.addEventListener("change", () => pause(prefersReducedMotion.matches));
byId("pause").onclick = () => pause(!isPaused);
requestAnimationFrame(tick);
