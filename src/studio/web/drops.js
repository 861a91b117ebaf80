// Adds the files that are dropped on the page, or picked.

import { ServerError, showError, queue } from "./api.js";
import { byId } from "./dom.js";
import { edit } from "./project.js";

/** @param {DragEvent} event */
const hasFiles = (event) => event.dataTransfer?.types.includes("Files") ?? false;

/** @param {number} largest In bytes. */
export function acceptDrops(largest) {
  const enqueue = queue();
  /** @param {Iterable<File>} files */
  const add = (files) => {
    for (const file of files) {
      const advice = `${file.name} is larger than ${largest / 1e6} MB. Put it in the project's folder, and name it in the project file.`;
      if (file.size > largest) showError(new ServerError(advice));
      else void enqueue(() => edit({ add_file: file.name }, { file }));
    }
  };
  addEventListener("dragover", (event) => {
    if (hasFiles(event)) event.preventDefault();
    byId("drop-hint").hidden = !hasFiles(event);
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) byId("drop-hint").hidden = true;
  });
  addEventListener("drop", (event) => {
    byId("drop-hint").hidden = true;
    if (hasFiles(event)) event.preventDefault();
    add(event.dataTransfer?.files ?? []);
  });
  const picker = byId("file-picker", HTMLInputElement);
  byId("add-file").onclick = () => picker.click();
  picker.onchange = () => {
    add(picker.files ?? []);
    picker.value = "";
  };
}
