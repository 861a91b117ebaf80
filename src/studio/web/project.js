// What is being shown, and the latest that the server has said of it. The other modules draw this.

import { call, coalesced } from "./api.js";
import { contentKey, fileEvents, unsaved } from "./files.js";
import { play, position, restartClock } from "./player.js";
import { review } from "./review.js";
import { isAt, layersOf } from "./shows.js";
import { asToml } from "./toml.js";

/**
 * With none of the first three, everything plays.
 * @typedef {object} Selection
 * @property {Place} [solo] A show, or one of its layers alone.
 * @property {string} [built_in]
 * @property {number} [presses]
 * @property {string} [date] The local time from which everything plays.
 * @property {ShowTable} [trial] The controls and the palette that a built-in effect is tried with.
 */

/** The slower check waits for a pause in the typing. */
const CHECK_DELAY_MS = 600;

export const project = {
  file: "",
  /** @type {Selection} */
  selection: {},
  /** The chosen layer of the chosen show, from the lowest. */
  layer: 0,
  /** The show that was last chosen, which stays so while the gallery's effects are tried. @type {Place | undefined} */
  lastChosen: undefined,
  /** @type {Form | null} */
  form: null,
  /** @type {Library} */
  library: { built_ins: [], palettes: [], colors: {}, gamma: 1, reference: "" },
  /** Those that are playing. There are none until the chosen show has loaded. @type {Layer[]} */
  layers: [],
  /** Each layer's part of a frame's time. @type {number[]} */
  shares: [],
  /** @type {Problem[]} */
  problems: [],
  /** The whole project's problems, whichever show is chosen. @type {Finding[]} */
  findings: [],
  /** What `glowgate check` says. */
  profile: "",
};

/**
 * Fires `change` after each answer, `good` after one with no error, `select` when another show or layer is chosen, and
 * `undo` before a step is undone or redone.
 */
export const projectEvents = new EventTarget();
/** @param {string} name */
export const emit = (name) => projectEvents.dispatchEvent(new Event(name));

/** @param {ShowTable | undefined} table */
export const tomlOf = (table) => table && asToml(/** @type {Json} */ (table));

/** @returns {Scene} */
export const scene = () => ({
  ...project.selection,
  trial: tomlOf(project.selection.trial),
  overlay: unsaved(),
  restarts: false,
  ...position(),
});

/** @param {Place | undefined} wanted */
export const showAt = (wanted) => project.form?.shows.find((show) => isAt(show, wanted));

/** While one show plays alone, the device has no other to go to, and no rules. */
export const playsAlone = () => Boolean(project.selection.solo ?? project.selection.built_in);

export const selectedShow = () => showAt(project.selection.solo);

export const segmentNames = () => project.form?.segments?.map(([name]) => name) ?? [];

/** The file, or the built-in's name, of the chosen layer. */
export const selectedProgram = () => selectedShow()?.programs.at(project.layer) ?? undefined;

/**
 * What is wrong with a value of the project file, or with anything inside it.
 * @param {(string | number)[]} path
 */
export const problemAt = (path) =>
  project.problems.find((problem) => path.every((step, depth) => problem.path[depth] === String(step)));

let checkTimer = 0;
/** Counts previews, so that the result of a check of older text can be dropped. */
let previewCount = 0;
/** All that the present stage was made from, so that it is not asked for again. */
let stageKey = "";
/** The next stage is to begin afresh, even if the present one could play on. */
let mustRestart = true;

/** @param {Problem[]} problems */
function addProblems(problems) {
  const all = new Map([...project.problems, ...problems].map((problem) => [JSON.stringify(problem), problem]));
  project.problems = [...all.values()];
}

/** @param {Finding[]} findings */
export function takeFindings(findings) {
  project.findings = findings;
  // An error in any show stops the build, so it is listed whichever is chosen.
  addProblems(findings.map(({ problem }) => problem).filter((problem) => problem.is_error));
}

const check = coalesced(async () => {
  const checkedPreview = previewCount;
  const [checked, findings] = await Promise.all([call("check", scene()).catch(() => null), review().catch(() => [])]);
  if (checkedPreview !== previewCount) return;
  takeFindings(findings);
  addProblems(checked?.problems ?? []);
  Object.assign(project, { profile: checked?.summary ?? "", shares: checked?.shares ?? [] });
  emit("change");
});

export const refresh = coalesced(async () => {
  const [wanted, { selection }, restarts] = [JSON.stringify([project.selection, contentKey()]), project, mustRestart];
  if (wanted === stageKey && !restarts) return;
  previewCount += 1;
  clearTimeout(checkTimer);
  mustRestart = false;
  const { stage, form, problems } = await call("preview", { ...scene(), restarts });
  stageKey = wanted;
  // A stage that plays on, with new values for its controls, comes as its number alone.
  if (stage && "layers" in stage) {
    play(stage, replay, !restarts);
    if (selection === project.selection) project.layers = stage.layers;
  }
  if (form && form.design !== project.form?.design) project.library = await call("library", { design: form.design });
  Object.assign(project, { form: form ?? project.form, problems });
  if (selection === project.selection)
    project.layer = Math.max(0, Math.min(project.layer, layersOf(selectedShow()).length - 1));
  checkTimer = setTimeout(check, CHECK_DELAY_MS);
  if (!stage) project.profile = "";
  emit("change");
  const hasFailed = stage !== null && "layers" in stage && stage.has_failed;
  if (!hasFailed && !problems.some((problem) => problem.is_error)) emit("good");
});

/** Asks for a new stage, though nothing has changed. */
function replay() {
  mustRestart = true;
  return refresh();
}

/**
 * @param {Selection} selection
 * @param {number} layer By default, the top one.
 */
export async function select(selection, layer = Math.max(layersOf(showAt(selection.solo)).length - 1, 0)) {
  Object.assign(project, { selection, layer, layers: [], shares: [], profile: "" });
  project.lastChosen = selection.solo ?? project.lastChosen;
  restartClock();
  await replay();
  emit("select");
}

/** @param {number} layer */
export function chooseLayer(layer) {
  const { solo } = project.selection;
  if (solo?.layer !== undefined) return void select({ solo: { ...solo, layer } }, layer);
  project.layer = layer;
  emit("change");
  emit("select");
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
