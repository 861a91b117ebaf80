// Puts the page together: its tabs, the Save button and the device's buttons.

import { call, showError } from "./api.js";
import "./controls.js";
import { byId } from "./dom.js";
import { acceptDrops } from "./drops.js";
import { fileEvents, files, pollFiles, saveAll, unsaved, watchFiles } from "./files.js";
import "./gallery.js";
import { followRunningJob } from "./jobs.js";
import { isPhotograph, press } from "./player.js";
import "./playlist.js";
import "./problems.js";
import { openProject, project, projectEvents, select, selectedShow } from "./project.js";
import { drawWiring } from "./settings.js";
import { start } from "./start.js";

/** The server counts presses in a byte. */
const MAX_PRESSES = 256;

const tabs = [...byId("tabs").querySelectorAll("button")];

/** @param {HTMLElement} chosen */
function showTab(chosen) {
  for (const tab of tabs) {
    Object.assign(tab, { ariaSelected: String(tab === chosen), tabIndex: tab === chosen ? 0 : -1 });
    byId(tab.getAttribute("aria-controls") ?? "").hidden = tab !== chosen;
  }
  void drawWiring();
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
}

fileEvents.addEventListener("change", showSaveState);
byId("save").onclick = () => saveAll().catch(showError);
addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  saveAll().catch(showError);
});

byId("button-brightness").onclick = () => press("brightness");
byId("button-pattern").onclick = () => {
  const { solo, built_in, presses } = project.selection;
  if (!project.file || !(solo || built_in || isPhotograph())) return press("pattern");
  // While one show plays alone, the button goes on to the next in the whole list. A wand has a built-in show before
  // those that are listed, so its places are one further on.
  const place = project.form?.shows.findIndex((show) => show === selectedShow()) ?? -1;
  const now =
    presses ?? (isPhotograph() ? Math.max(place, Math.min(project.form?.shows.length ?? 0, 1) - 1) + 1 : place);
  return select({ presses: (now + 1) % MAX_PRESSES });
};

projectEvents.addEventListener("change", () => {
  byId("subtitle").textContent = `${project.file} · ${project.form?.design ?? ""}`;
});

const hello = await call("hello");
await watchFiles(hello.identity);
if (files.get(hello.project)?.version === null) {
  await start(hello.choices);
  await pollFiles();
}
showTab(tabs[0]);
acceptDrops(hello.largest_file);
await openProject(hello.project);
showSaveState();
document.body.classList.add("has-project");
if (project.form && !project.form.shows.some((show) => show.program)) showTab(byId("tab-settings"));
await followRunningJob();
