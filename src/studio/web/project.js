// What is being shown, and the latest that the server has said of it. The other modules draw this.

import { ServerError, call, coalesced, showError, queue } from "./api.js";
import { ask, make, redrawChangedFields } from "./dom.js";
import { contentKey, fileEvents, pollFiles, save, textOf, unsaved } from "./files.js";
import { change as changeText, isOutsideStep, travel } from "./history.js";
import { play, position, restartClock } from "./player.js";
import { agreesTo, harms, review } from "./review.js";
import { isAt, layersOf } from "./shows.js";
import { asToml } from "./toml.js";

/**
 * With none of the first three, everything plays.
 * @typedef {object} Selection
 * @property {Place} [solo] A show, or one of its layers alone.
 * @property {string} [built_in]
 * @property {number} [presses]
 * @property {ShowTable} [trial] The controls and the palette that a built-in effect is tried with.
 */

/**
 * @typedef {object} EditOptions
 * @property {Blob} [file]
 * @property {Place} [onto] The show that gets what is added, as a layer.
 * @property {ShowTable} [extra] More keys for what is added.
 * @property {string} [kind] Changes of one kind may be undone as one.
 * @property {Selection} [next] What to show afterwards, if not what was added.
 * @property {number} [layer] The layer to choose in that.
 * @property {string[]} [consequences] What the user must agree to, besides any harm that it does to other shows.
 * @property {() => unknown} [onAgreed]
 * @property {boolean} [takesMapLeds] The project is to have as many LEDs as the dropped map.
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
const emit = (name) => projectEvents.dispatchEvent(new Event(name));

/** @param {ShowTable | undefined} table */
const tomlOf = (table) => table && asToml(/** @type {Json} */ (table));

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
function takeFindings(findings) {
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

const enqueue = queue();

/**
 * Changes the project file's text, and leaves it unsaved. Gives the server's reply.
 * @param {Edit} change
 * @param {EditOptions} options
 */
export function unsavedEdit(change, { file, onto, extra, kind, takesMapLeds } = {}) {
  return enqueue(async () => {
    const before = textOf(project.file);
    const request = { overlay: { ...unsaved(), [project.file]: before }, edit: change, onto, with: tomlOf(extra) };
    const edited = await call("edit", { ...request, takes_map_leds: takesMapLeds }, file);
    if (textOf(project.file) !== before) throw new ServerError(`${project.file} changed meanwhile. Please try again.`);
    changeText(project.file, edited.text, kind);
    return edited;
  });
}

/** A mistake in the project file leaves it unsaved, so that the next change can mend that. */
async function saveUnlessWrong() {
  const isWrong = project.problems.some((problem) => problem.is_error && [project.file, ""].includes(problem.file));
  if (!isWrong) await save(project.file);
  await pollFiles();
}

/**
 * Checks the last change against the whole project, and saves it. If it harms another show, it may be taken back instead;
 * then this gives false.
 * @param {string[]} consequences
 */
async function commit(consequences) {
  await refresh();
  const findings = project.file in unsaved() ? await review().catch(() => []) : [];
  const others = project.form?.shows.filter((show) => show !== selectedShow()) ?? [];
  const all = [...consequences, ...harms(findings, others)];
  if (all.length > 0 && !(await agreesTo(all))) {
    travel(project.file, -1);
    await refresh();
    return false;
  }
  const isBroken = findings.some(({ problem, show, is_new }) => is_new && problem.is_error && !show);
  if (isBroken) takeFindings(findings);
  else await saveUnlessWrong();
  return true;
}

/**
 * Changes the project file, and saves it unless that leaves a mistake in it. Gives any question about a dropped map.
 * @param {Edit} change
 * @param {EditOptions} options
 */
export async function tryEdit(change, options = {}) {
  try {
    const [{ place, mismatch }, { selection }] = [await unsavedEdit(change, options), project];
    if (mismatch) return mismatch;
    const chosen = place ? { solo: { list: place.list, index: place.index } } : options.next;
    if (chosen) Object.assign(project, { selection: chosen, layers: [], shares: [] });
    const isKept = await commit(options.consequences ?? []);
    if (isKept && options.consequences?.length) options.onAgreed?.();
    // Another show may have been chosen meanwhile.
    if (chosen === project.selection)
      await (isKept ? select(chosen, place?.layer ?? options.layer) : select(selection));
    return null;
  } finally {
    // Whatever came of it, the fields show what the project has.
    redrawChangedFields();
    emit("change");
  }
}

/**
 * The same, but it shows why it failed.
 * @param {Edit} change
 * @param {EditOptions} [options]
 */
export const edit = (change, options) => tryEdit(change, options).catch(showError);

async function agreesToUndoOutsideStep() {
  const why = make("p", {}, `The last change to ${project.file} was made in another editor.`);
  return (await ask("Undo a change from outside?", why, ["Keep it", "Undo it"])) === "Undo it";
}

/**
 * Undoes or redoes a change to the project file, and chooses the show that this has changed.
 * @param {-1 | 1} direction
 */
export async function undo(direction) {
  if (direction < 0 && isOutsideStep(project.file) && !(await agreesToUndoOutsideStep())) return;
  const before = project.form?.shows ?? [];
  await enqueue(async () => {
    emit("undo");
    travel(project.file, direction);
  });
  await refresh();
  await saveUnlessWrong();
  const [shows, { solo }] = [project.form?.shows ?? [], project.selection];
  const changed = shows.find((show, index) => JSON.stringify(show.value) !== JSON.stringify(before[index]?.value));
  const show = changed ?? selectedShow() ?? shows.at(-1);
  if (solo && (show !== selectedShow() || solo.layer !== undefined)) await select(show ? { solo: show.place } : {});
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
