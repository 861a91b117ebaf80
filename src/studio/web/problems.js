// The list of errors and warnings, and what `check` says of the show.

import { byId, make, refill } from "./dom.js";
import { openFile } from "./editor.js";
import { inWords } from "./fields.js";
import { files } from "./files.js";
import { project, projectEvents } from "./project.js";

/**
 * Whether the settings' form shows it too.
 * @param {string[]} path
 */
const isAtField = ([key]) => project.form?.fields.some(({ name }) => name === key);

/** @param {Problem} problem */
function item(problem) {
  const { file, line, span, is_error, message, help, path } = problem;
  const onclick = () => {
    if (!files.get(file)?.is_text) return;
    byId("tab-code").click();
    openFile(file, span);
  };
  const kind = is_error ? "Error" : "Warning";
  const className = `${is_error ? "is-error" : "is-warning"} ${isAtField(path) ? "is-at-field" : ""}`;
  // Away from the project file's text, its lines and its quotes mean nothing.
  const parts =
    path.length > 0 && byId("code").hidden
      ? [make("b", {}, kind), inWords(problem)]
      : [
          make("b", {}, `${kind}${file && ` in ${file}`}${line ? `, line ${line}` : ""}`),
          message,
          make("small", {}, help ?? ""),
        ];
  return make("li", { className }, make("button", { onclick }, ...parts));
}

function update() {
  refill(byId("problems"), [project.problems, byId("code").hidden], () => project.problems.map(item));
  byId("profile").hidden = !project.profile;
  byId("profile-title").textContent = project.profile.split("\n")[1]?.replaceAll("`", "") ?? "";
  byId("profile-text").textContent = project.profile;
}

projectEvents.addEventListener("change", update);
byId("tabs").addEventListener("tabchange", update);
