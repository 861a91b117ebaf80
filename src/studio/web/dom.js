// Making and finding elements. Text only ever goes in as text.

export const prefersReducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
export function byId(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`the page has no ${id}`);
  return /** @type {T} */ (element);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw");
  return context;
}

/** The class of a field whose text has not been confirmed yet. */
const BEING_TYPED = "is-being-typed";
/** @type {WeakMap<Element, string>} */
const filledFrom = new WeakMap();
/** Those that the user has confirmed, and that the project may not have taken. @type {Set<Element>} */
const changedFields = new Set();

addEventListener("input", ({ target }) => {
  if (target instanceof HTMLInputElement && target.type === "text") target.classList.add(BEING_TYPED);
});
addEventListener(
  "change",
  ({ target }) => {
    if (!(target instanceof Element)) return;
    target.classList.remove(BEING_TYPED);
    if (!target.matches("[type=range], [type=color]")) changedFields.add(target);
  },
  { capture: true },
);
// A field that has been typed back to what it was fires no change event.
addEventListener("focusout", ({ target }) => {
  if (target instanceof Element && target !== document.activeElement) target.classList.remove(BEING_TYPED);
});

/** @param {Element} field */
export const isBeingTyped = (field) => field.classList.contains(BEING_TYPED);

/** Has `refill` draw those fields anew, even if the project is just as it was. */
export function redrawChangedFields() {
  for (const field of changedFields)
    for (let around = field.parentElement; around; around = around.parentElement) filledFrom.delete(around);
  changedFields.clear();
}

/**
 * Fills a container anew if what it shows has changed. The focus, and whatever is being typed, stay with the element of
 * the same id. Gives whether it did.
 * @param {Element} container
 * @param {unknown} shown
 * @param {() => (Node | string)[]} children
 */
export function refill(container, shown, children) {
  if (filledFrom.get(container) === JSON.stringify(shown)) return false;
  filledFrom.set(container, JSON.stringify(shown));
  const old = container.contains(document.activeElement) ? document.activeElement : null;
  // Removing a field fires its change and blur events, which would confirm half-typed text, and count it as confirmed.
  const wasBeingTyped = old !== null && isBeingTyped(old);
  if (old instanceof HTMLInputElement) Object.assign(old, { onchange: null, onblur: null });
  container.replaceChildren(...children());
  const successor = old && document.getElementById(old.id);
  successor?.focus({ preventScroll: true });
  if (old instanceof HTMLInputElement && successor instanceof HTMLInputElement) handOver(old, successor, wasBeingTyped);
  return true;
}

/**
 * Lets the typing go on in a field that replaces another.
 * @param {HTMLInputElement} old
 * @param {HTMLInputElement} successor
 * @param {boolean} wasBeingTyped
 */
function handOver(old, successor, wasBeingTyped) {
  if (wasBeingTyped) {
    successor.value = old.value;
    successor.classList.add(BEING_TYPED);
    // A browser fires no change event for text that a script put in, so it is fired here.
    const confirm = () => void (isBeingTyped(successor) && successor.dispatchEvent(new Event("change")));
    successor.onblur = confirm;
    successor.addEventListener("keyup", ({ key }) => key === "Enter" && confirm());
  }
  // Tab selects all of a field, so that what is typed next replaces it.
  if (old.selectionStart !== null && successor.value === old.value)
    successor.setSelectionRange(old.selectionStart, old.selectionEnd);
}

/**
 * A list to choose from. A value that is not among the options becomes one, so that it is not hidden.
 * @param {[value: string, label: string][]} options
 * @param {string} value
 * @param {(value: string) => unknown} choose
 */
export function chooser(options, value, choose) {
  const all = options.some(([own]) => own === value) ? options : [...options, [value, value]];
  const select = make("select", {}, ...all.map(([own, label]) => make("option", { value: own }, label)));
  return Object.assign(select, { value, onchange: () => void choose(select.value) });
}

const MAX_PRESS_MS = 1000;
let pressedAt = -Infinity;
addEventListener("pointerdown", () => (pressedAt = performance.now()));
for (const end of ["pointerup", "pointercancel"])
  addEventListener(end, () => setTimeout(() => (pressedAt = -Infinity)));

/**
 * A click is lost if its button is replaced while it is held down, so this draws only once the click is over.
 * @param {() => void} draw
 */
export function afterClick(draw) {
  if (performance.now() - pressedAt < MAX_PRESS_MS) requestAnimationFrame(() => afterClick(draw));
  else draw();
}

/**
 * Gives a function that asks a question in a dialog, after any that is open there. That gives the button that was
 * chosen, or "" for Escape. The first button is the default.
 * @param {string} id
 * @param {(dialog: HTMLDialogElement) => unknown} show
 * @returns {(title: string, body: Node, buttons: string[]) => Promise<string>}
 */
function asker(id, show) {
  /** @type {Promise<string>} */
  let asking = Promise.resolve("");
  return (title, body, buttons) => {
    const dialog = byId(id, HTMLDialogElement);
    /** @param {(answer: string) => void} resolve */
    const open = (resolve) => {
      const row = buttons.map((value, index) => make("button", { value, className: index ? "" : "primary" }, value));
      const heading = make("h2", { id: `${id}-title` }, title);
      dialog.replaceChildren(
        make("form", { method: "dialog" }, heading, body, make("div", { className: "row" }, ...row)),
      );
      dialog.returnValue = "";
      dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true });
      show(dialog);
    };
    return (asking = asking.then(() => new Promise(open)));
  };
}

export const ask = asker("dialog", (dialog) => dialog.showModal());
/** For a question that the user did not bring on. It leaves the focus where it is, and so takes no keystroke. */
export const askAside = asker("notice", (dialog) => (dialog.open = true));
