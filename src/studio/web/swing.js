// Draws the wand as it swings through its picture, which lingers as it does in the eye.

import { contextOf } from "./dom.js";
import { fitPixels } from "./lights.js";

const SWING_MS = 2600;
/** The darkest that the picture gets before it is drawn again. */
const FADED = 0.6;
const SHADES = 24;
const HANDLE_PIXELS = 70;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {ImageBitmap} photograph
 * @param {Sweep} sweep
 * @param {number | null} now In milliseconds; with none, the whole picture stands still.
 */
export function drawSwing(canvas, photograph, { radians, pivot, reach }, now) {
  const { width, height, ratio } = fitPixels(canvas);
  const scale = 0.92 * Math.min(width / photograph.width, height / photograph.height);
  const [across, down] = [photograph.width * scale, photograph.height * scale];
  const context = contextOf(canvas);
  context.reset();
  context.translate(width / 2, (height - down) / 2);
  context.filter = "contrast(1.14)";
  context.drawImage(photograph, -across / 2, 0, across, down);
  context.filter = "none";
  if (now === null) return;

  const phase = (now / SWING_MS) % 1;
  const shade = context.createConicGradient(-Math.PI / 2 - radians / 2, 0, pivot * down);
  for (let step = 0; step <= SHADES; step++) {
    const outward = Math.acos(1 - (2 * step) / SHADES) / (2 * Math.PI);
    const age = Math.min((phase - outward + 1) % 1, (phase + outward) % 1);
    shade.addColorStop(((step / SHADES) * radians) / (2 * Math.PI), `rgb(0 0 0 / ${FADED * Math.min(2 * age, 1)})`);
  }
  context.fillStyle = shade;
  context.fillRect(-across / 2, 0, across, down);

  context.translate(0, pivot * down);
  context.rotate((-Math.cos(2 * Math.PI * phase) * radians) / 2);
  context.fillStyle = "#fffc";
  context.fillRect(-ratio, -reach[1] * down, 2 * ratio, (reach[1] - reach[0]) * down);
  context.fillStyle = "#3a3f50";
  context.fillRect(-4 * ratio, -reach[0] * down, 8 * ratio, HANDLE_PIXELS * ratio);
}
