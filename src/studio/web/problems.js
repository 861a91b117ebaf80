// The list of errors and warnings, and what `check` says of the show.

import { byId, make, refill } from "./dom.js";
import { openFile } from "./editor.js";
import { files } from "./files.js";
import { project, projectEvents } from "./project.js";

/** @param {Problem} problem */
function item({ file, line, span, is_error, message, help }) {
  const onclick = () => {
    if (!files.get(file)?.is_text) return;
    byId("tab-code").click();
    openFile(file, span);
  };
  const where = make(
    "b",
    {},
    `${is_error ? "Error" : "Warning"}${file && ` in ${file}`}${line ? `, line ${line}` : ""}`,
  );
  const className = is_error ? "is-error" : "is-warning";
  return make("li", { className }, make("button", { onclick }, where, message, make("small", {}, help ?? "")));
}

projectEvents.addEventListener("change", () => {
  refill(byId("problems"), project.problems, () => project.problems.map(item));
  byId("profile").hidden = !project.profile;
  byId("profile-title").textContent = project.profile.split("\n")[1]?.replaceAll("`", "") ?? "";
  byId("profile-text").textContent = project.profile;
});
