// Draws segments over the lights.

import { contextOf } from "./dom.js";
import { fitPixels } from "./lights.js";

/** In LED spacings: the ring round each LED of a run. */
const RING_RADIUS = 0.46;
const [LINE_PIXELS, LABEL_PIXELS, LABEL_MARGIN_PIXELS] = [2, 12, 4];

/** @typedef {{ name: string, segment: Segment, leds: number[], color: string }} Outline */

/** @param {Segment} segment */
export const isRectangle = (segment) =>
  "x" in segment ||
  "y" in segment ||
  (("width" in segment || "height" in segment) && !("start" in segment || "leds" in segment));

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Outline[]} outlines
 * @param {{ layout: Layout, indices: (number | null)[], placement: Placement }} lights
 */
export function drawOutlines(
  canvas,
  outlines,
  { layout: { size, places, is_screen }, indices, placement: { left, top, spacing } },
) {
  const [{ ratio }, context] = [fitPixels(canvas), contextOf(canvas)];
  context.reset();
  context.translate(left, top);
  Object.assign(context, {
    lineWidth: LINE_PIXELS * ratio,
    font: `600 ${LABEL_PIXELS * ratio}px system-ui`,
    textBaseline: "bottom",
  });
  const labels = outlines.map(({ name, segment, leds, color }) => {
    const { x = 0, y = 0, width = size[0] - x, height = size[1] - y } = segment;
    context.strokeStyle = color;
    if (is_screen && isRectangle(segment)) {
      context.strokeRect(x * spacing, y * spacing, width * spacing, height * spacing);
      return { name, color, corner: [x, y] };
    }
    const own = new Set(/** @type {(number | null)[]} */ (leds));
    const covered = places.flatMap((place, dot) => (place && own.has(indices[dot]) ? [place] : []));
    context.beginPath();
    for (const [across, down] of covered) {
      context.moveTo((across + RING_RADIUS) * spacing, down * spacing);
      context.arc(across * spacing, down * spacing, RING_RADIUS * spacing, 0, 2 * Math.PI);
    }
    context.stroke();
    return { name, color, corner: covered.at(0)?.map((along) => along - RING_RADIUS) };
  });
  for (const { name, color, corner } of labels) {
    if (!name || !corner) continue;
    const [x, y, margin] = [corner[0] * spacing, corner[1] * spacing, LABEL_MARGIN_PIXELS * ratio];
    const tall = LABEL_PIXELS * ratio + margin;
    context.fillStyle = color;
    context.fillRect(x, y - tall, context.measureText(name).width + 2 * margin, tall);
    context.fillStyle = "#000";
    context.fillText(name, x + margin, y - margin / 2);
  }
}
