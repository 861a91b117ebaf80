// Keeps the lights moving: asks the server's model for frames, in step with any song, and passes it the buttons, the
// knob and the tilt.

import { ServerError, callForBytes, showError } from "./api.js";
import { byId, prefersReducedMotion } from "./dom.js";
import { Lights } from "./lights.js";
import { currentSong, heardMs, silence, soundFrom } from "./song.js";
import { drawSwing } from "./swing.js";
import { Viewpoint } from "./viewpoint.js";

/** The frame rate and the current are updated no faster than they can be read. */
const READINGS_INTERVAL_MS = 250;
const RETRY_MS = 1000;
const FRAME_MS = 1000 / 60;
/** This many frames are asked for at once, while as many are still waiting to be shown. */
const BATCH_FRAMES = 3;
/** If the lights cannot keep within this of the song, the song goes back to where they are. */
const MAX_LAG_MS = 1000;

const canvas = byId("lights", HTMLCanvasElement);
const lights = new Lights(canvas);
const viewpoint = new Viewpoint(canvas);

/**
 * @typedef {object} Playing
 * @property {StageInfo} stage
 * @property {() => Promise<void>} replace Asks for a new stage of the same show.
 * @property {(Moment & { colors: Uint8Array })[]} frames Those that are yet to be shown.
 * @property {boolean} isWaiting
 * @property {Playing | null} fallback The last good stage, which plays on if this one's program fails.
 */

/** @type {Playing | null} */
let playing = null;
/** The latest picture. @type {{ layout: Layout, colors: Uint8Array } | { sweep: Sweep, photograph: ImageBitmap } | null} */
let shown = null;
/** That picture's place in the sound. @type {Moment} */
let moment = { sound_ms: 0, heard: null };
/** @type {Readings} */
let readings = { fps: null, milliamps: 0, status: "", has_failed: false, show: null, moments: [] };
/** @type {Gesture[]} */
let gestures = [];
let isPaused = false;
/** While this is above 0, the song has been moved, and the stage that hears it there is yet to come. */
let seeks = 0;
let clock = 0;
let readAt = 0;
/** When the next frame is to be shown. */
let dueAt = 0;

/** Fires `stage` for a new one, `readings`, `frame` when the lights have been drawn, and `show` when the playlist moves on. */
export const playerEvents = new EventTarget();
/** @param {string} name */
const emit = (name) => playerEvents.dispatchEvent(new Event(name));

/** How far the show and its sound have played, so that the next stage can go on from there. */
export const position = () => ({
  start_ms: Math.round(clock),
  cue: { song: currentSong()?.number, at_ms: Math.round(heardMs() ?? moment.sound_ms) },
  // One that is paused would not show new values.
  stage: isPaused ? undefined : playing?.stage.number,
});
export const restartClock = () => void (clock = 0);
export const isPhotograph = () => Boolean(playing?.stage.sweep);
export const playingShow = () => readings.show;

/** What is on the screen. */
export const view = () => ({
  stage: playing?.stage,
  layout: shown && "layout" in shown ? viewpoint.seen(shown.layout) : undefined,
  colors: shown && "colors" in shown ? shown.colors : undefined,
  placement: lights.placement,
  readings,
  moment,
});

/** @param {Gesture} gesture */
export const send = (gesture) => void gestures.push(gesture);

/** @param {boolean} pauses */
function pause(pauses) {
  isPaused = pauses;
  byId("pause").textContent = pauses ? "Play" : "Pause";
  silence();
}

/**
 * Goes to a place in the song, or in the built-in beat.
 * @param {number} ms
 */
export function playSong(ms) {
  pause(false);
  [moment, seeks] = [{ sound_ms: ms, heard: null }, seeks + 1];
  void playing?.replace().finally(() => (seeks -= 1));
}

/** @param {Readings} latest */
function report(latest) {
  const hasMovedOn = latest.show !== readings.show;
  [readings, readAt] = [latest, performance.now()];
  emit("readings");
  if (hasMovedOn) emit("show");
}

function draw() {
  if (shown && "sweep" in shown) drawSwing(canvas, shown.photograph, shown.sweep, isPaused ? null : performance.now());
  else if (shown) lights.draw(viewpoint.seen(shown.layout), shown.colors);
  emit("frame");
}

/** @param {Playing} current */
async function step(current) {
  const { number, layout, sweep, tilts, peak_ma } = current.stage;
  const sent = tilts && viewpoint.tilt ? [...gestures, { tilt: viewpoint.tilt }] : gestures;
  const isPressed = gestures.length > 0;
  gestures = [];
  current.isWaiting = true;
  const request = { stage: number, frames: BATCH_FRAMES, gestures: sent, song_ms: Math.round(heardMs() ?? 0) };
  const [latest, bytes] = await callForBytes("step", request);
  const photograph = sweep && (await createImageBitmap(new Blob([bytes])));
  if (current !== playing) return;
  current.isWaiting = false;
  if (latest.has_failed && current.fallback) {
    playing = { ...current.fallback, isWaiting: false };
  } else if (sweep && photograph) {
    shown = { sweep, photograph };
    report({ ...readings, fps: null, milliamps: peak_ma, status: "One swing, and the current at its peak" });
  } else if (layout) {
    const size = bytes.length / BATCH_FRAMES;
    const frames = latest.moments.map((own, frame) => ({
      ...own,
      colors: bytes.subarray(frame * size, (frame + 1) * size),
    }));
    if (!isPaused) current.frames.push(...frames);
    else if (isPressed) shown = { layout, colors: frames[BATCH_FRAMES - 1].colors };
    if (isPaused || performance.now() - readAt > READINGS_INTERVAL_MS) report(latest);
  }
}

/**
 * Gives whether there was a frame to take.
 * @param {Playing} current
 */
function takeFrame({ stage: { layout }, frames }) {
  const frame = frames.shift();
  if (!frame || !layout) return false;
  [shown, moment] = [{ layout, colors: frame.colors }, frame];
  clock += FRAME_MS;
  return true;
}

/**
 * Takes the frames whose time has come. A page that has fallen behind gets a slower show, and not a jump.
 * @param {Playing} current
 * @param {number} now
 */
function followClock(current, now) {
  for (dueAt = Math.max(dueAt, now - BATCH_FRAMES * FRAME_MS); dueAt < now + FRAME_MS / 2; dueAt += FRAME_MS) {
    if (takeFrame(current)) continue;
    dueAt = now;
    break;
  }
}

/**
 * Takes the frames that the song has come to.
 * @param {Playing} current
 * @param {number} heard
 */
function followSong(current, heard) {
  const before = moment;
  while (current.frames.length > 0 && current.frames[0].sound_ms < heard + FRAME_MS / 2) takeFrame(current);
  if (moment !== before && heard - moment.sound_ms > MAX_LAG_MS) soundFrom(moment.sound_ms);
}

/**
 * @param {Playing} current
 * @param {number} now
 */
function takeFrames(current, now) {
  const song = current.stage.listens ? currentSong() : null;
  if (song && moment.sound_ms >= song.ms) return playSong(0);
  if (!song) silence();
  else if (heardMs() === null) soundFrom(moment.sound_ms);
  const heard = heardMs();
  return heard === null ? followClock(current, now) : followSong(current, heard);
}

/** @param {Playing} current */
function advance(current) {
  step(current).catch((error) => {
    if (error instanceof ServerError) return void (current === playing && current.replace());
    showError(error);
    silence();
    setTimeout(() => (current.isWaiting = false), RETRY_MS);
  });
}

let drawn = /** @type {unknown[]} */ ([]);

/** @param {number} now */
function tick(now) {
  requestAnimationFrame(tick);
  const moves = !isPaused && !isPhotograph() && seeks === 0;
  if (playing && moves) takeFrames(playing, now);
  if (playing && !playing.isWaiting && (gestures.length > 0 || (moves && playing.frames.length <= BATCH_FRAMES)))
    advance(playing);
  const state = [shown, viewpoint.turn, canvas.clientWidth, canvas.clientHeight, isPaused];
  if ((isPhotograph() && !isPaused) || state.some((part, index) => part !== drawn[index])) draw();
  drawn = state;
}

/**
 * @param {StageInfo} stage
 * @param {() => Promise<void>} replace
 * @param {boolean} isEdit It is the show that is playing, with a change that may be a mistake.
 */
export function play(stage, replace, isEdit = false) {
  if (isEdit && stage.has_failed) return;
  const fallback = isEdit && playing ? { ...playing, fallback: null } : null;
  playing = { stage, replace, frames: [], isWaiting: false, fallback };
  if (stage.layout) shown = { layout: stage.layout, colors: Uint8Array.from(stage.colors) };
  advance(playing);
  const grip = stage.tilts ? "tilt" : stage.layout?.points ? "turn" : null;
  viewpoint.allow(grip);
  byId("stage-hint").textContent = grip ? `Drag, or use the arrow keys, to ${grip} it` : "";
  emit("stage");
}

pause(prefersReducedMotion.matches);
prefersReducedMotion.addEventListener("change", () => pause(prefersReducedMotion.matches));
byId("pause").onclick = () => pause(!isPaused);
requestAnimationFrame(tick);
