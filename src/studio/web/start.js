// In a folder with no project: asks what LEDs there are, and shows them as it goes.

import { call, coalesced, showError } from "./api.js";
import { afterClick, byId, make, refill } from "./dom.js";
import { fieldRow } from "./fields.js";
import { play } from "./player.js";

const welcome = byId("start");
const questionRows = byId("questions");
const answers = { design: "", settings: /** @type {Record<string, string>} */ ({}) };

/** @param {Field} field */
function question(field) {
  return fieldRow(field, (value) => {
    if (value === null) delete answers.settings[field.name];
    else answers.settings[field.name] = value;
    void sketch();
  });
}

/** @type {() => Promise<void>} */
const sketch = coalesced(async () => {
  const { stage, problems, questions = [] } = await call("sketch", answers);
  // If the project has been created meanwhile, its own preview must not be replaced by this one.
  if (!welcome.isConnected) return;
  if (stage) play(stage, sketch);
  afterClick(() => refill(questionRows, questions, () => questions.map(question)));
  const errors = problems.filter((problem) => problem.is_error);
  byId("start-problem").textContent = errors
    .map(({ message, help }) => (help ? `${message}: ${help}` : message))
    .join("\n");
});

/**
 * Ends once the project has been written.
 * @param {Choice[]} choices
 * @returns {Promise<void>}
 */
export function start(choices) {
  for (const { title, summary, design, settings } of choices) {
    const onchange = () => {
      Object.assign(answers, { design, settings: { ...settings } });
      void sketch();
    };
    const radio = make("input", { type: "radio", name: "choice", onchange });
    byId(summary ? "designs" : "kits").append(
      make("label", {}, radio, make("b", {}, title), make("small", {}, summary ?? "")),
    );
  }
  welcome.hidden = false;
  byId("kits").querySelector("input")?.click();
  return new Promise((resolve) => {
    // Enter in a field only confirms that field.
    byId("start-form").onkeydown = (event) => {
      if (event.key !== "Enter" || !(event.target instanceof HTMLInputElement)) return;
      event.preventDefault();
      event.target.dispatchEvent(new Event("change"));
    };
    byId("start-form").onsubmit = (event) => {
      event.preventDefault();
      call("create", answers).then(() => resolve(welcome.remove()), showError);
    };
  });
}
