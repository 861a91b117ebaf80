// Draws LEDs: a sharp body for each, over a glow that is worked out on a coarse grid.

import { contextOf, make } from "./dom.js";

/** Cells of the glow along the picture's longer side. */
const GLOW_CELLS = 128;
/** An LED's radius, alone and in a screen, and how far its glow spreads, in LED spacings. */
const RADIUS = 0.3;
const SCREEN_RADIUS = 0.41;
const GLOW_SPREAD = 0.45;
/** A screen's LEDs that are smaller than this are plain squares. */
const MIN_ROUND_PIXELS = 5;
const MAX_SPACING_PIXELS = 64;
/** Of 255: the grey of an LED that is off, the white at the core of one that is on, and the brightest glow. */
const UNLIT_LEVEL = 22;
const CORE_WHITE_LEVEL = 24;
const GLOW_LEVEL = 235;
/** The glow of one LED, alone and in a screen. */
const GLOW_STRENGTH = 0.9;
const SCREEN_GLOW_STRENGTH = 0.24;
const MAX_PIXEL_RATIO = 2;

/**
 * Gives a canvas as many pixels as it covers.
 * @param {HTMLCanvasElement} canvas
 */
export function fitPixels(canvas) {
  const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((length) =>
    Math.max(1, Math.round(length * ratio)),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  return { width, height, ratio };
}

/**
 * Spreads light along rows, or along columns, so that it falls by `keep` with each cell.
 * @param {Float32Array} light
 * @param {number} stride From a cell to its neighbour.
 * @param {number} length Of a row or a column, in cells.
 * @param {number} keep
 */
function blur(light, stride, length, keep) {
  for (let block = 0; block < light.length; block += stride * length) {
    const end = block + stride * length;
    for (let at = block + stride; at < end; at++) light[at] += keep * (light[at - stride] - light[at]);
    for (let at = end - stride - 1; at >= block; at--) light[at] += keep * (light[at + stride] - light[at]);
  }
}

export class Lights {
  #canvas;
  #margin;
  #cells;
  #glow = make("canvas");
  #screen = make("canvas");
  #mask = make("canvas");
  /** Where the layout was last drawn. @type {Placement} */
  placement = { left: 0, top: 0, spacing: 1 };

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number} margin The part of the canvas that is left for the glow.
   * @param {number} cells
   */
  constructor(canvas, margin = 0.1, cells = GLOW_CELLS) {
    this.#canvas = canvas;
    this.#margin = margin;
    this.#cells = cells;
  }

  /**
   * @param {Layout} layout
   * @param {Uint8Array} colors Red, green and blue for each LED, as a screen shows them.
   */
  draw(layout, colors) {
    const { width, height, ratio } = fitPixels(this.#canvas);
    const room = Math.min(width / layout.size[0], height / layout.size[1]) * (1 - this.#margin);
    const exact = Math.min(room, MAX_SPACING_PIXELS * ratio);
    // A grid would shimmer at a fractional scale.
    const spacing = layout.is_screen && exact >= MIN_ROUND_PIXELS ? Math.floor(exact) : exact;
    const left = Math.round((width - layout.size[0] * spacing) / 2);
    const top = Math.round((height - layout.size[1] * spacing) / 2);
    this.placement = { left, top, spacing };
    const context = contextOf(this.#canvas);
    context.reset();
    context.fillRect(0, 0, width, height);
    context.translate(left, top);
    if (layout.is_screen) this.#drawScreen(context, layout, colors, spacing);
    else drawBodies(context, layout, colors, spacing);
    const cell = Math.max(width, height) / this.#cells;
    this.#spread(layout, colors, {
      spacing,
      left,
      top,
      cell,
      columns: Math.ceil(width / cell),
      rows: Math.ceil(height / cell),
    });
    context.globalCompositeOperation = "lighten";
    context.drawImage(this.#glow, -left, -top, this.#glow.width * cell, this.#glow.height * cell);
  }

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Layout} layout
   * @param {Uint8Array} colors
   * @param {number} spacing
   */
  #drawScreen(context, { size: [columns, rows], places }, colors, spacing) {
    const picture = new ImageData(columns, rows);
    places.forEach((place, led) => {
      if (!place) return;
      const at = 4 * (Math.floor(place[1]) * columns + Math.floor(place[0]));
      for (let channel = 0; channel < 3; channel++)
        picture.data[at + channel] = Math.max(colors[3 * led + channel], UNLIT_LEVEL);
      picture.data[at + 3] = 255;
    });
    contextOf(Object.assign(this.#screen, { width: columns, height: rows })).putImageData(picture, 0, 0);
    context.imageSmoothingEnabled = false;
    context.drawImage(this.#screen, 0, 0, columns * spacing, rows * spacing);
    context.imageSmoothingEnabled = true;
    if (spacing < MIN_ROUND_PIXELS) return;
    const mask = contextOf(Object.assign(this.#mask, { width: spacing, height: spacing }));
    mask.rect(0, 0, spacing, spacing);
    mask.arc(spacing / 2, spacing / 2, SCREEN_RADIUS * spacing, 0, 2 * Math.PI);
    mask.fill("evenodd");
    context.fillStyle = context.createPattern(this.#mask, "repeat") ?? "transparent";
    context.fillRect(0, 0, columns * spacing, rows * spacing);
  }

  /**
   * @param {Layout} layout
   * @param {Uint8Array} colors
   * @param {Record<"spacing" | "left" | "top" | "cell" | "columns" | "rows", number>} grid
   */
  #spread({ places, is_screen }, colors, { spacing, left, top, cell, columns, rows }) {
    const light = new Float32Array(3 * columns * rows);
    const strength = (is_screen ? SCREEN_GLOW_STRENGTH : GLOW_STRENGTH) * (spacing / cell) ** 2;
    places.forEach((place, led) => {
      if (!place) return;
      const [x, y] = [(left + place[0] * spacing) / cell - 0.5, (top + place[1] * spacing) / cell - 0.5];
      // Each LED is shared between the four cells around it.
      for (let corner = 0; corner < 4; corner++) {
        const [column, row] = [Math.floor(x) + (corner & 1), Math.floor(y) + (corner >> 1)];
        const share =
          column >= 0 && column < columns ? strength * (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)) : 0;
        for (let channel = 0; channel < 3; channel++) {
          light[3 * (row * columns + column) + channel] += share * (colors[3 * led + channel] / 255) ** 2;
        }
      }
    });
    const keep = Math.exp(-1 / Math.max((GLOW_SPREAD * spacing) / cell, 1) / 0.7);
    for (let pass = 0; pass < 2; pass++) {
      blur(light, 3, columns, keep);
      blur(light, 3 * columns, rows, keep);
    }
    const picture = new ImageData(columns, rows);
    for (let at = 0; at < columns * rows; at++) {
      for (let channel = 0; channel < 3; channel++)
        picture.data[4 * at + channel] = GLOW_LEVEL * Math.sqrt(light[3 * at + channel]);
      picture.data[4 * at + 3] = 255;
    }
    contextOf(Object.assign(this.#glow, { width: columns, height: rows })).putImageData(picture, 0, 0);
  }
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Layout} layout
 * @param {Uint8Array} colors
 * @param {number} spacing
 */
function drawBodies(context, { places }, colors, spacing) {
  const radius = Math.max(RADIUS * spacing, 1);
  context.globalCompositeOperation = "lighten";
  places.forEach((place, led) => {
    if (!place) return;
    const [red, green, blue] = [colors[3 * led], colors[3 * led + 1], colors[3 * led + 2]];
    // The brightest LEDs look whiter.
    const least = UNLIT_LEVEL + CORE_WHITE_LEVEL * (Math.max(red, green, blue) / 255) ** 4;
    context.fillStyle = `rgb(${Math.max(red, least)} ${Math.max(green, least)} ${Math.max(blue, least)})`;
    context.beginPath();
    context.arc(place[0] * spacing, place[1] * spacing, radius, 0, 2 * Math.PI);
    context.fill();
  });
}
