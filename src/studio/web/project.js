// What is being shown, and the latest that the server has said of it. The other modules draw this.

import { ServerError, call, coalesced, showError, queue } from "./api.js";
import { fileEvents, files, pollFiles, save, setText, textOf, unsaved } from "./files.js";
import { clockMs, play, restartClock } from "./player.js";

/** @typedef {{ solo?: Place, built_in?: string, presses?: number }} Selection With none of them, everything plays. */

/** The slower check waits for a pause in the typing. */
const CHECK_DELAY_MS = 600;

export const project = {
  file: "",
  /** @type {Selection} */
  selection: {},
  /** @type {Form | null} */
  form: null,
  /** @type {Library} */
  library: { built_ins: [], palettes: [], colors: {}, reference: "" },
  /** @type {Control[]} */
  controls: [],
  /** The chosen show has played, so its controls are known. */
  isLoaded: false,
  /** The effect takes a palette. */
  paints: false,
  /** @type {Problem[]} */
  problems: [],
  /** What `glowgate check` says. */
  profile: "",
};

/** Fires `change` after each answer, `good` after one with no error, and `select` when another show is chosen. */
export const projectEvents = new EventTarget();
/** @param {string} name */
const emit = (name) => projectEvents.dispatchEvent(new Event(name));

export const scene = () => ({ ...project.selection, drafts: unsaved(), start_ms: clockMs() });

export function selectedShow() {
  const solo = project.selection.solo;
  return project.form?.shows.find(({ place }) => place.list === solo?.list && place.index === solo.index);
}

let checkTimer = 0;
/** Counts previews, so that the result of a check of older text can be dropped. */
let previewCount = 0;
/** All that the present stage was made from, so that it is not asked for again. */
let stageKey = "";

const check = coalesced(async () => {
  const checkedPreview = previewCount;
  const checked = await call("check", scene()).catch(() => null);
  if (!checked || checkedPreview !== previewCount) return;
  const all = new Map([...project.problems, ...checked.problems].map((problem) => [JSON.stringify(problem), problem]));
  Object.assign(project, { problems: [...all.values()], profile: checked.summary });
  emit("change");
});

const refresh = coalesced(async () => {
  const texts = [...files].map(([name, file]) => (file.is_text ? textOf(name) : file.version));
  const wanted = JSON.stringify([project.selection, texts]);
  if (wanted === stageKey) return;
  previewCount += 1;
  clearTimeout(checkTimer);
  const { stage, form, problems } = await call("preview", scene());
  stageKey = wanted;
  if (stage) play(stage, replay);
  if (form && form.design !== project.form?.design) project.library = await call("library", { design: form.design });
  Object.assign(
    project,
    { form: form ?? project.form, problems },
    stage && { controls: stage.controls, paints: stage.paints, isLoaded: true },
  );
  if (stage) checkTimer = setTimeout(check, CHECK_DELAY_MS);
  else project.profile = "";
  emit("change");
  if (!problems.some((problem) => problem.is_error)) emit("good");
});

/** Asks for a new stage, though nothing has changed. */
function replay() {
  stageKey = "";
  return refresh();
}

/** @param {Selection} selection */
export async function select(selection) {
  Object.assign(project, { selection, controls: [], paints: false, isLoaded: false, profile: "" });
  restartClock();
  await replay();
  emit("select");
}

const enqueue = queue();

/**
 * Changes the project file's text, and leaves it unsaved. Gives the place of any new show.
 * @param {object} change
 * @param {Blob} [file]
 */
export function draftEdit(change, file) {
  return enqueue(async () => {
    const before = textOf(project.file);
    const { text, place } = await call(
      "edit",
      { drafts: { ...unsaved(), [project.file]: before }, edit: change },
      file,
    );
    if (textOf(project.file) !== before) throw new ServerError(`${project.file} changed meanwhile. Please try again.`);
    setText(project.file, text);
    return place;
  });
}

/**
 * Changes the project file, and saves it unless that leaves a mistake in it.
 * @param {object} change
 * @param {{ file?: Blob, next?: Selection }} options `next` is what to show then, if not a new show.
 */
export async function edit(change, { file, next } = {}) {
  try {
    const place = await draftEdit(change, file);
    const chosen = place ? { solo: place } : next;
    if (chosen) project.selection = chosen;
    await refresh();
    const isWrong = project.problems.some((problem) => problem.is_error && [project.file, ""].includes(problem.file));
    if (!isWrong) await save(project.file);
    await pollFiles();
    // Another show may have been chosen meanwhile.
    if (chosen === project.selection) await select(chosen);
  } catch (error) {
    showError(error);
  }
}

/** @param {string} file */
export async function openProject(file) {
  project.file = file;
  fileEvents.addEventListener("change", refresh);
  project.selection = { solo: { list: "show", index: 0 } };
  await refresh();
  const first = project.form?.shows[0];
  await select(first ? { solo: first.place } : {});
}
