// The fields for a list of commands: a rule's `do`, or a show's `then`.

import { chooser, make } from "./dom.js";
import { project } from "./project.js";
import { partsOf } from "./sentences.js";

/** @type {[verb: string, label: string][]} */
const VERBS = [
  ["on", "Switch on"],
  ["off", "Switch off"],
  ["toggle", "Switch on or off"],
  ["show", "Play a show"],
  ["next", "Next show"],
  ["previous", "Previous show"],
  ["level", "Set the level"],
  ["control", "Set a control"],
];
/** What each verb that takes more is given at first, and what else it could be. @type {Record<string, string[] | undefined>} */
const TYPED = { level: ["50", "1 to 100, or a step such as +10"], control: ["speed=0.5", "As in color=red"] };

const showNames = () => project.form?.show_names ?? [];

/**
 * @param {string} id
 * @param {string} command
 * @param {(command: string) => unknown} change
 */
function fieldsOf(id, command, change) {
  const { verb, rest } = partsOf(command);
  const firstOf = (/** @type {string} */ own) => (own === "show" ? showNames()[0] : TYPED[own]?.[0]) ?? "";
  const verbs = chooser(VERBS, verb, (own) => change(`${own} ${firstOf(own)}`.trim()));
  Object.assign(verbs, { id, ariaLabel: "Command" });
  const [own, hint] = [{ id: `${id}-${verb}`, ariaLabel: `The ${verb}` }, TYPED[verb]?.[1]];
  if (verb === "show") {
    const options = showNames().map((name) => /** @type {[string, string]} */ ([name, name]));
    const names = chooser(options, rest, (name) => change(`show ${name}`));
    return [verbs, Object.assign(names, own)];
  }
  const input = make("input", { ...own, value: rest, title: hint, placeholder: hint, spellcheck: false });
  input.onchange = () => change(`${verb} ${input.value.trim()}`);
  return hint ? [verbs, input] : [verbs];
}

/**
 * @param {string} id
 * @param {string[]} commands
 * @param {(value: Json) => unknown} change Given the key's new value.
 * @param {number} fewest
 */
export function commandFields(id, commands, change, fewest) {
  const set = (/** @type {string[]} */ all) => change(all.length > 1 ? all : (all[0] ?? null));
  const rows = commands.map((command, index) => {
    const remove = make("button", { className: "bare", ariaLabel: `Remove the command ${command}` }, "×");
    Object.assign(remove, { hidden: commands.length <= fewest, onclick: () => set(commands.toSpliced(index, 1)) });
    const fields = fieldsOf(`${id}-${index}`, command, (own) => set(commands.with(index, own)));
    return make("span", { className: "row" }, ...fields, remove);
  });
  const add = {
    id: `${id}-add`,
    className: "small",
    onclick: () => set([...commands, rows.length ? "level 50" : "off"]),
  };
  return make("span", { className: "row" }, ...rows, make("button", add, "+ Command"));
}
