// Puts the page together: its tabs, and its Save and Undo buttons.

import { acceptFiles } from "./adding.js";
import "./agenda.js";
import { call, showError } from "./api.js";
import "./buttons.js";
import { byId, isBeingTyped } from "./dom.js";
import { undo } from "./edits.js";
import { fileEvents, files, pollFiles, saveAll, unsaved, watchFiles } from "./files.js";
import "./focus.js";
import { canTravel, directionOf } from "./history.js";
import "./instruments.js";
import { followRunningJob } from "./jobs.js";
import "./playback.js";
import "./playlist.js";
import "./problems.js";
import { openProject, project, projectEvents, selectedProgram } from "./project.js";
import "./rules.js";
import "./segments.js";
import "./settings.js";
import "./show-names.js";
import { start } from "./start.js";

const tabs = [...byId("tabs").querySelectorAll("button")];

/** @param {HTMLElement} chosen */
function showTab(chosen) {
  for (const tab of tabs) {
    Object.assign(tab, { ariaSelected: String(tab === chosen), tabIndex: tab === chosen ? 0 : -1 });
    byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
  }
  byId("tabs").dispatchEvent(new Event("tabchange"));
}

for (const tab of tabs) {
  tab.onclick = () => showTab(tab);
  tab.onkeydown = (event) => {
    const [step, shown] = [{ ArrowLeft: -1, ArrowRight: 1 }[event.key], tabs.filter(({ hidden }) => !hidden)];
    const next = step && shown.at((shown.indexOf(tab) + step) % shown.length);
    if (!next) return;
    showTab(next);
    next.focus();
  };
}

function showSaveState() {
  const count = Object.keys(unsaved()).length;
  byId("save-state").textContent = count === 0 ? "All saved" : `${count} unsaved ${count === 1 ? "file" : "files"}`;
  byId("save", HTMLButtonElement).disabled = count === 0;
  byId("undo", HTMLButtonElement).disabled = !canTravel(project.file, -1);
  byId("redo", HTMLButtonElement).disabled = !canTravel(project.file, 1);
}

fileEvents.addEventListener("change", showSaveState);
byId("save").onclick = () => saveAll().catch(showError);
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  saveAll().catch(showError);
});

byId("undo").onclick = () => undo(-1).catch(showError);
byId("redo").onclick = () => undo(1).catch(showError);
addEventListener("keydown", (event) => {
  // The editor has an undo of its own. So has a search, a dialog, and any other field until it is confirmed.
  const [direction, { target }] = [directionOf(event), event];
  const isTyping =
    target instanceof HTMLInputElement && (isBeingTyped(target) || target.matches("[type=search], #find *, dialog *"));
  if (!direction || isTyping || event.defaultPrevented) return;
  event.preventDefault();
  if (canTravel(project.file, direction)) undo(direction).catch(showError);
});
// The browser's own undo would go on into the fields that were typed in before.
addEventListener("beforeinput", (event) => {
  if (event.inputType.startsWith("history") && event.target !== document.activeElement) event.preventDefault();
});

projectEvents.addEventListener("change", () => {
  byId("subtitle").textContent = `${project.file} · ${project.form?.design ?? ""}`;
});

const hello = await call("hello", {});
await watchFiles(hello.project_path);
if (files.get(hello.project)?.version === null) {
  await start(hello.choices);
  await pollFiles();
}
showTab(tabs[0]);
acceptFiles(hello.largest_file);
await openProject(hello.project);
showSaveState();
document.body.classList.add("has-project");
if (project.form && !files.get(selectedProgram() ?? "")?.is_text)
  showTab(byId(project.library.built_ins.length > 0 ? "tab-gallery" : "tab-settings"));
await followRunningJob();
