// The shows as rules see them: each one's name, whether the playlist leads to it, and what is done at its end.

import { commandFields } from "./commands.js";
import { afterClick, byId, make, refill } from "./dom.js";
import { edit } from "./edits.js";
import { inWords } from "./fields.js";
import { problemAt, project, projectEvents } from "./project.js";
import { listOf, partsOf } from "./sentences.js";
import { isListed } from "./shows.js";
import { setting } from "./toml.js";

/** @typedef {[path: (string | number)[], commands: string[]]} CommandList */

/** @returns {CommandList[]} */
function commandLists() {
  const { rules, shows = [] } = project.form ?? {};
  /** @type {(path: (string | number)[], value: string | string[] | undefined) => CommandList} */
  const at = (path, value) => [path, listOf(value)];
  return [
    ...(rules ?? []).map((rule, index) => at(["rule", index, "do"], Object(rule).do)),
    ...shows.map(({ value }, index) => at(["show", index, "then"], Object(value).then)),
  ];
}

/**
 * Gives a show another name, in the commands that call for it too.
 * @param {number} index
 * @param {string} old
 * @param {string} name
 */
function rename(index, old, name) {
  const callsFor = (/** @type {string} */ command) =>
    partsOf(command).verb === "show" && partsOf(command).rest.toLowerCase() === old.toLowerCase();
  const uses = commandLists()
    .filter(([, commands]) => name && commands.some(callsFor))
    .map(([path, commands]) => {
      const renamed = commands.map((command) => (callsFor(command) ? `show ${name}` : command));
      return setting(path, renamed.length > 1 ? renamed : renamed[0]);
    });
  return edit({ all: [setting(["show", index, "name"], name || null), ...uses] });
}

/**
 * @param {Show} show
 * @param {number} index
 */
function item(show, index) {
  const [id, name, table] = [`show-${index}`, project.form?.show_names[index] ?? "", Object(show.value)];
  /** @type {(key: string, value: Json) => unknown} */
  const set = (key, value) => edit(setting(["show", index, key], value));
  const title = make("input", { id: `${id}-name`, value: table.name ?? "", placeholder: name });
  Object.assign(title, { ariaLabel: `Name of ${name}`, onchange: () => rename(index, name, title.value.trim()) });
  const box = make("input", { id: `${id}-listed`, type: "checkbox", checked: isListed(show) });
  box.onchange = () => set("playlist", box.checked && null);
  const ending = commandFields(`${id}-then`, listOf(table.then), (value) => set("then", value), 0);
  const problem = ["name", "then"].map((key) => problemAt(["show", index, key])).find(Boolean);
  return make(
    "li",
    { className: "row" },
    title,
    make("label", { className: "switch", title: "Otherwise only a command leads to it" }, box, "In the playlist"),
    make("span", { className: "row quiet", title: "In place of moving on to the next show" }, "At its end", ending),
    make("small", { className: "error" }, problem ? inWords(problem) : ""),
  );
}

function update() {
  const shows = project.form?.rules ? project.form.shows : [];
  const faults = project.problems.filter(({ path }) => path[0] === "show");
  byId("show-names-title").hidden = shows.length === 0;
  refill(byId("show-names"), [shows, project.form?.show_names, faults], () => shows.map(item));
}

projectEvents.addEventListener("change", () => afterClick(update));
