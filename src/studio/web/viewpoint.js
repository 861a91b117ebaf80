// Turning a 3D map, and tilting a panel, by pointer or by key.

import { prefersReducedMotion } from "./dom.js";

const RADIANS_PER_PIXEL = 0.008;
const KEY_PIXELS = 24;
/** The tilt is in hundredths of g. */
const FULL_TILT = 100;
const KEY_TILT = 25;
const DEGREES_AT_FULL_TILT = 22;
/** From the eye to the middle of a map, in its radii. */
const CAMERA_DISTANCE = 5;
/** @type {Record<string, [number, number] | undefined>} */
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {number} value
 * @param {number} limit
 */
const clamp = (value, limit) => Math.max(-limit, Math.min(limit, value));

export class Viewpoint {
  /** The pull to the right and down, once the panel has been touched. @type {[number, number] | null} */
  tilt = null;
  turn = { yaw: 0.55, pitch: 0.35 };
  /** @type {"tilt" | "turn" | null} */
  #grip = null;
  #canvas;
  /** @type {{ layout?: Layout, turn?: object, seen?: Layout }} */
  #last = {};

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.#canvas = canvas;
    canvas.onpointerdown = (event) => {
      if (this.#grip) canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      const frame = canvas.parentElement?.getBoundingClientRect();
      if (!frame || !canvas.hasPointerCapture(event.pointerId)) return;
      if (this.#grip === "turn") return this.#turnBy(event.movementX, event.movementY);
      const [right, down] = [(event.x - frame.x) / frame.width, (event.y - frame.y) / frame.height];
      this.#tiltTo((2 * right - 1) * FULL_TILT, (2 * down - 1) * FULL_TILT);
    };
    canvas.onkeydown = (event) => {
      const [arrow, [right, down]] = [ARROWS[event.key], this.tilt ?? [0, 0]];
      if (!arrow) return;
      event.preventDefault();
      if (this.#grip === "turn") this.#turnBy(arrow[0] * KEY_PIXELS, arrow[1] * KEY_PIXELS);
      else this.#tiltTo(right + arrow[0] * KEY_TILT, down + arrow[1] * KEY_TILT);
    };
  }

  /** @param {"tilt" | "turn" | null} grip */
  allow(grip) {
    if (grip === this.#grip) return;
    [this.#grip, this.tilt, this.#canvas.style.transform] = [grip, null, ""];
    if (grip) this.#canvas.tabIndex = 0;
    else this.#canvas.removeAttribute("tabindex");
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  #turnBy(right, down) {
    const { yaw, pitch } = this.turn;
    this.turn = { yaw: yaw + right * RADIANS_PER_PIXEL, pitch: clamp(pitch + down * RADIANS_PER_PIXEL, Math.PI / 2) };
  }

  /**
   * @param {number} right
   * @param {number} down
   */
  #tiltTo(right, down) {
    this.tilt = [Math.round(clamp(right, FULL_TILT)), Math.round(clamp(down, FULL_TILT))];
    const [y, x] = this.tilt.map((pull) => (pull / FULL_TILT) * DEGREES_AT_FULL_TILT);
    if (!prefersReducedMotion.matches) this.#canvas.style.transform = `scale(0.9) rotateY(${y}deg) rotateX(${-x}deg)`;
  }

  /**
   * A layout as it looks from here.
   * @param {Layout} layout
   * @returns {Layout}
   */
  seen(layout) {
    if (!layout.points) return layout;
    if (this.#last.layout !== layout || this.#last.turn !== this.turn) {
      this.#last = { layout, turn: this.turn, seen: project(layout.points, this.turn) };
    }
    return this.#last.seen ?? layout;
  }
}

/**
 * @param {[number, number, number][]} points
 * @param {{ yaw: number, pitch: number }} turn
 * @returns {Layout}
 */
function project(points, { yaw, pitch }) {
  const middle = [0, 1, 2].map((axis) => {
    const along = points.map((point) => point[axis]);
    return (Math.min(...along) + Math.max(...along)) / 2;
  });
  const centred = points.map((point) => point.map((along, axis) => along - middle[axis]));
  const radius = Math.max(...centred.map((point) => Math.hypot(...point))) || 1;
  // The radius as drawn, in LED spacings. It grows with the count, so that LEDs behind show between those in front.
  const reach = 0.55 * Math.sqrt(points.length) + 1;
  const half = 0.95 * reach;
  /** @type {(point: number[]) => [number, number]} */
  const place = ([x, y, z]) => {
    const [across, back] = [x * Math.cos(yaw) - z * Math.sin(yaw), z * Math.cos(yaw) + x * Math.sin(yaw)];
    const [down, depth] = [y * Math.cos(pitch) - back * Math.sin(pitch), back * Math.cos(pitch) + y * Math.sin(pitch)];
    const scale = (reach * CAMERA_DISTANCE) / (CAMERA_DISTANCE * radius + depth);
    return [half + across * scale, half + down * scale];
  };
  return { size: [2 * half, 2 * half], places: centred.map(place), is_screen: false, points: null };
}
