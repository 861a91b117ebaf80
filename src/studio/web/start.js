// In a folder with no project: asks what LEDs there are, and shows them as it goes.

import { call, coalesced, exclusive } from "./api.js";
import { afterClick, byId, make, refill } from "./dom.js";
import { fieldRow, inWords } from "./fields.js";
import { play } from "./player.js";

const welcome = byId("start");
const questionRows = byId("questions");
/** @type {Answers} */
const answers = { design: "", settings: {} };

/** @param {Field} field */
function question(field) {
  return fieldRow(field, (value) => {
    if (value === null) delete answers.settings[field.name];
    else answers.settings[field.name] = value;
    answers.changed = field.name;
    void sketch();
  });
}

/** @type {() => Promise<void>} */
const sketch = coalesced(async () => {
  const asked = JSON.stringify(answers);
  const { stage, problems, questions, dropped } = await call("sketch", answers);
  if (asked === JSON.stringify(answers)) dropped.forEach((key) => delete answers.settings[key]);
  // If the project has been created meanwhile, its own preview must not be replaced by this one.
  if (!welcome.isConnected) return;
  if (stage && "layers" in stage) play(stage, sketch);
  afterClick(() => refill(questionRows, questions, () => questions.map(question)));
  const errors = problems.filter((problem) => problem.is_error);
  byId("start-problem").textContent = errors.map(inWords).join("\n");
});

/**
 * Lists some options as cards, and chooses the first.
 * @param {string} id
 * @param {{ title: string, summary: string, choose: () => void }[]} options
 */
function offer(id, options) {
  const card = (/** @type {(typeof options)[number]} */ { title, summary, choose }) => {
    const radio = make("input", { type: "radio", name: id, onchange: choose });
    return make("label", {}, radio, make("b", {}, title), make("small", {}, summary));
  };
  byId(id).replaceChildren(...options.map(card));
  byId(id).querySelector("input")?.click();
}

/** @param {Choice} choice */
function offerDesigns({ designs }) {
  byId("design-question").hidden = designs.length < 2;
  const option = (/** @type {DesignChoice} */ { design, summary, settings }) => {
    const choose = () => {
      const { board } = answers.settings;
      Object.assign(answers, { design, settings: { ...settings, ...(board && { board }) }, changed: null });
      void sketch();
    };
    return { title: summary, summary: `The ${design} design`, choose };
  };
  offer("designs", designs.map(option));
}

/**
 * Ends once the project has been written.
 * @param {Choice[]} choices
 * @returns {Promise<void>}
 */
export function start(choices) {
  welcome.hidden = false;
  offer(
    "kits",
    choices.map((choice) => ({ title: choice.title, summary: "", choose: () => offerDesigns(choice) })),
  );
  return new Promise((resolve) => {
    // Enter in a field only confirms that field.
    byId("start-form").onkeydown = (event) => {
      if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
      event.preventDefault();
      event.target.dispatchEvent(new Event("change"));
    };
    const create = exclusive(() => call("create", answers).then(() => resolve(welcome.remove())));
    byId("start-form").onsubmit = (event) => {
      event.preventDefault();
      void create();
    };
  });
}
