// The forms' changes to the project file: making them, checking and saving them, and undoing them.

import { ServerError, call, queue, showError } from "./api.js";
import { ask, make, redrawChangedFields } from "./dom.js";
import { pollFiles, save, textOf, unsaved } from "./files.js";
import { change as changeText, isOutsideStep, travel } from "./history.js";
import { emit, project, refresh, select, selectedShow, takeFindings, tomlOf } from "./project.js";
import { agreesTo, harms, review } from "./review.js";

/** @typedef {import("./project.js").Selection} Selection */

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
