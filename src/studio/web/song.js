// The song that the page plays aloud. The server has it too, and plays it to the model's microphone.

import { ServerError, call } from "./api.js";

/** @type {{ number: number, name: string, buffer: AudioBuffer } | null} */
let song = null;
/** @type {AudioContext | undefined} */
let context;
/** While it sounds: its source, and the context's time at the song's time 0. @type {{ source: AudioScheduledSourceNode, origin: number } | null} */
let sounding = null;

export const currentSong = () => song && { number: song.number, name: song.name, ms: 1000 * song.buffer.duration };

/** @param {File} file */
export async function loadSong(file) {
  const number = await call("song", file.name, file);
  context ??= new AudioContext();
  const buffer = await context.decodeAudioData(await file.arrayBuffer()).catch(() => null);
  if (!buffer) throw new ServerError(`This browser cannot play ${file.name}. Convert it to WAV or MP3.`);
  silence();
  song = { number, name: file.name, buffer };
}

export function silence() {
  sounding?.source.stop();
  sounding = null;
}

export function ejectSong() {
  silence();
  song = null;
}

/**
 * Begins to play the song from there, if there is one and the browser lets it.
 * @param {number} ms
 */
export function soundFrom(ms) {
  silence();
  if (!song || context?.state !== "running") return;
  const source = new AudioBufferSourceNode(context, { buffer: song.buffer });
  source.connect(context.destination);
  source.start(0, ms / 1000);
  sounding = { source, origin: context.currentTime - ms / 1000 };
}

/** The place in the song that is being heard, or null if none is. */
export const heardMs = () =>
  sounding && context
    ? Math.max(0, 1000 * (context.currentTime - (context.outputLatency || 0) - sounding.origin))
    : null;

// A browser keeps a page quiet until it has been touched. A hidden page gets no frames, so its song waits too.
for (const touch of ["pointerdown", "keydown"]) addEventListener(touch, () => void context?.resume());
document.addEventListener("visibilitychange", silence);
