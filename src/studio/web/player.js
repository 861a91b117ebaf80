// Keeps the lights moving: asks the server's model for each frame, and passes it the buttons and the tilt.

import { Refusal, callForBytes, complain } from "./api.js";
import { byId, prefersStill } from "./dom.js";
import { Lights } from "./lights.js";
import { drawSwing } from "./swing.js";
import { Viewpoint } from "./viewpoint.js";

/** The figures change no faster than they can be read. */
const READING_MS = 250;
const RETRY_MS = 1000;
const LONGEST_STEP_MS = 100;

const canvas = byId("lights", HTMLCanvasElement);
const lights = new Lights(canvas);
const viewpoint = new Viewpoint(canvas);

/**
 * @typedef {object} Playing
 * @property {Stage} stage
 * @property {() => void} replace Called if the server has let it go.
 * @property {number} askedAt
 * @property {boolean} isWaiting
 * @property {boolean} isDrawn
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
  // The terminal's keys are in brackets.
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
  const now = performance.now();
  const ms = isPaused ? LONGEST_STEP_MS : Math.min(now - current.askedAt, LONGEST_STEP_MS);
  const sent = tilts && viewpoint.tilt ? [...gestures, { tilt: viewpoint.tilt }] : gestures;
  gestures = [];
  Object.assign(current, { askedAt: now, isWaiting: true });
  const [readings, bytes] = await callForBytes("step", { stage: number, ms, gestures: sent });
  const picture = sweep
    ? { sweep, photograph: await createImageBitmap(new Blob([bytes])) }
    : layout && { layout, colors: bytes };
  // While keys are typed, a show's first picture may come after the next show.
  if (current !== playing && (current.isDrawn || playing?.isDrawn)) return;
  shown = picture ?? null;
  clock += isPaused ? 0 : ms;
  if (sweep) report({ fps: null, milliamps: peak_ma ?? 0, status: "One swing, and the current at its peak" });
  else if (isPaused || now - readAt > READING_MS) report(/** @type {Readings} */ (readings));
  if (!current.isDrawn) draw();
  Object.assign(current, { isWaiting: false, isDrawn: true });
}

/** @param {Playing} current */
function advance(current) {
  step(current).catch((error) => {
    if (error instanceof Refusal) return current === playing && current.replace();
    complain(error);
    return setTimeout(() => (current.isWaiting = false), RETRY_MS);
  });
}

let drawn = /** @type {unknown[]} */ ([]);

function tick() {
  requestAnimationFrame(tick);
  const moves = !isPaused && !isPhotograph();
  if (playing && !playing.isWaiting && (moves || !playing.isDrawn || gestures.length > 0)) advance(playing);
  const state = [shown, viewpoint.turn, canvas.clientWidth, canvas.clientHeight, isPaused];
  if ((isPhotograph() && !isPaused) || state.some((part, index) => part !== drawn[index])) draw();
  drawn = state;
}

/**
 * @param {Stage} stage
 * @param {() => void} replace
 */
export function play(stage, replace) {
  playing = { stage, replace, askedAt: performance.now(), isWaiting: false, isDrawn: false };
  advance(playing);
  for (const name of ["pattern", "brightness"]) byId(`button-${name}`).hidden = !stage.buttons.includes(name);
  const grip = stage.tilts ? "tilt" : stage.layout?.points ? "turn" : null;
  viewpoint.allow(grip);
  byId("stage-hint").textContent = grip ? `Drag, or use the arrow keys, to ${grip} it` : "";
}

pause(prefersStill.matches);
prefersStill.addEventListener("change", () => pause(prefersStill.matches));
byId("pause").onclick = () => pause(!isPaused);
tick();
