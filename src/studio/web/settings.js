// The form of the project's settings, and the wiring that follows from them.

import { ServerError, call, coalesced } from "./api.js";
import { afterClick, byId, make, refill } from "./dom.js";
import { fieldRow } from "./fields.js";
import { unsaved } from "./files.js";
import { edit, project, projectEvents } from "./project.js";

const [mainSettings, others, pins] = [0, 1, 2].map(() => make("div", { className: "fields" }));
const moreSettings = make("details", {}, make("summary", {}, "More settings"), others);
const pinSettings = make("details", {}, make("summary", {}, "Pins, by the names on the board's header"), pins);
const note = make(
  "p",
  { className: "quiet" },
  "A change is saved as soon as the settings make sense together. An empty field has its default.",
);
byId("settings").append(mainSettings, moreSettings, pinSettings, note);

/**
 * @param {Element} container
 * @param {Field[]} fields
 */
function fill(container, fields) {
  const errors = project.problems.filter(({ file, is_error }) => is_error && file === project.file);
  const wrongLines = errors.flatMap(({ line }) => line ?? []);
  /** @param {Field} field */
  const row = (field) => {
    const isWrong = wrongLines.includes(field.line ?? 0);
    return fieldRow(field, (value) => edit({ set: [field.name.split("."), value] }), isWrong);
  };
  refill(container, [fields, wrongLines], () => fields.map(row));
}

export const drawWiring = coalesced(async () => {
  const panel = byId("wiring");
  if (panel.hidden) return;
  try {
    const { svg, list } = await call("wiring", unsaved());
    refill(panel, list, () => {
      URL.revokeObjectURL(panel.querySelector("img")?.src ?? "");
      // As an image, a drawing can run nothing.
      const src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
      return [make("img", { src, alt: "The board and its wires, which are listed below" }), make("pre", {}, list)];
    });
  } catch (error) {
    if (!(error instanceof ServerError)) throw error;
    refill(panel, null, () => [
      make("p", { className: "quiet" }, "The drawing will be back once the project has no mistakes."),
    ]);
  }
});

function update() {
  const fields = project.form?.fields ?? [];
  fill(
    mainSettings,
    fields.filter((field) => field.matters),
  );
  fill(
    others,
    fields.filter((field) => !field.matters),
  );
  moreSettings.hidden = others.children.length === 0;
  fill(pins, project.form?.pins ?? []);
  void drawWiring();
}

projectEvents.addEventListener("change", () => afterClick(update));
