// Adds a text or files to the project: as shows, as layers, as its map, or as a song to play to it.

import { ServerError, queue, showError } from "./api.js";
import { ask, byId, make } from "./dom.js";
import { edit, tryEdit } from "./edits.js";
import { playSong } from "./player.js";
import { project } from "./project.js";
import { loadSong } from "./song.js";
import { setting } from "./toml.js";

const SONG_NAME = /\.(wav|mp3|flac|ogg|oga|opus|m4a|aac)$/i;

const picker = byId("file-picker", HTMLInputElement);
const enqueue = queue();
let largestBytes = 0;

/**
 * Asks for a text, and again with what was typed if that cannot be shown.
 * @param {Place} [onto] The show that it is to be a layer of.
 * @returns {Promise<unknown>}
 */
export async function addText(onto, value = "", fault = "") {
  const input = make("input", { ariaLabel: "Text", placeholder: "Hello!", value, ariaInvalid: String(fault !== "") });
  const body = make("div", {}, input, make("p", { className: "error", role: "alert" }, fault));
  if ((await ask("What should it say?", body, ["Add", "Cancel"])) !== "Add" || !input.value) return;
  return tryEdit({ add_text: input.value }, { onto }).catch((error) =>
    error instanceof ServerError ? addText(onto, input.value, error.message) : showError(error),
  );
}

/** @param {File} file */
async function addSong(file) {
  const microphone = project.form?.fields.find(({ name }) => name === "microphone");
  if (!microphone) throw new ServerError(`The ${project.form?.design} has no microphone, so it cannot follow a song.`);
  if (microphone.value !== true) {
    const why = make(
      "p",
      {},
      "The lights hear music through an I2S microphone. The Wiring tab will show how to connect one.",
    );
    if ((await ask("This project has no microphone", why, ["Add a microphone", "Cancel"])) !== "Add a microphone")
      return;
    await edit(setting(["microphone"], true));
  }
  await loadSong(file);
  playSong(0);
}

/**
 * @param {File} file
 * @param {Place} [onto]
 */
async function addFile(file, onto) {
  const change = { add_file: file.name };
  const mismatch = await tryEdit(change, { file, onto });
  if (!mismatch) return;
  const [take, keep] = [`Make it ${mismatch.map_leds}`, "Keep my number"];
  const why = make(
    "p",
    {},
    "The project has another number. With the map's, its strings get equal lengths, and if they cannot, their number changes too.",
  );
  const choices = [take, ...(mismatch.may_keep ? [keep] : []), "Cancel"];
  const answer = await ask(`${file.name} is a map of ${mismatch.map_leds} LEDs`, why, choices);
  if (answer === take || answer === keep) await tryEdit(change, { file, takesMapLeds: answer === take });
}

/**
 * @param {Iterable<File>} files
 * @param {Place} [onto]
 */
function addFiles(files, onto) {
  for (const file of files) {
    const isSong = SONG_NAME.test(file.name);
    const advice = isSong ? "Convert it to MP3." : "Put it in the project's folder, and name it in the project file.";
    if (file.size > largestBytes)
      showError(new ServerError(`${file.name} is larger than ${largestBytes / 1e6} MB. ${advice}`));
    else enqueue(() => (isSong ? addSong(file) : addFile(file, onto))).catch(showError);
  }
}

/**
 * @param {Place} [onto]
 * @param {string} accept The kinds of file to offer, if not all.
 */
export function pickFiles(onto, accept = "") {
  picker.accept = accept;
  picker.onchange = () => {
    addFiles(picker.files ?? [], onto);
    picker.value = "";
  };
  picker.click();
}

/** @param {DragEvent} event */
const hasFiles = (event) => event.dataTransfer?.types.includes("Files") ?? false;

/** @param {number} largest In bytes. */
export function acceptFiles(largest) {
  largestBytes = largest;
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
    addFiles(event.dataTransfer?.files ?? []);
  });
  byId("add-file").onclick = () => pickFiles();
  byId("pick-song").onclick = () => pickFiles(undefined, "audio/*");
}
