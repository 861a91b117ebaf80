// Keeps the keyboard's focus near when the element that has it is removed, hidden or disabled.

const FOCUSABLE = "button, input, select, textarea, summary, a[href]";

/**
 * The element that the keyboard last came to; and each one that it is within, with its place among that one's stops.
 * @type {{ element: HTMLElement, trail: [HTMLElement, number][] } | null}
 */
let last = null;

/** @param {HTMLElement} element */
const isUsable = (element) => element.checkVisibility({ visibilityProperty: true }) && !element.matches(":disabled");

/** @param {HTMLElement} container */
const stopsIn = (container) =>
  [.../** @type {NodeListOf<HTMLElement>} */ (container.querySelectorAll(FOCUSABLE))].filter(isUsable);

addEventListener("pointerdown", () => (last = null));
addEventListener("focusin", ({ target: element }) => {
  if (!(element instanceof HTMLElement) || element.closest("dialog")) return;
  last = element.matches(":focus-visible") ? { element, trail: [] } : null;
  for (let around = element.parentElement; around; around = around.parentElement)
    last?.trail.push([around, stopsIn(around).indexOf(element)]);
});

function keepFocus() {
  if (!last || isUsable(last.element) || document.querySelector("dialog:modal")) return;
  const [container, place] = last.trail.find(([around]) => stopsIn(around).length > 0) ?? [document.body, 0];
  const stops = stopsIn(container);
  stops.at(Math.min(place, stops.length - 1))?.focus();
}

new MutationObserver(keepFocus).observe(document.body, {
  subtree: true,
  childList: true,
  attributeFilter: ["hidden", "disabled", "open"],
});
