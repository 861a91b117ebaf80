// The form of the project's settings, and the wiring that follows from them.

import { ServerError, call, coalesced } from "./api.js";
import { afterClick, byId, make, refill } from "./dom.js";
import { edit } from "./edits.js";
import { fieldRow } from "./fields.js";
import { unsaved } from "./files.js";
import { problemAt, project, projectEvents } from "./project.js";

const [mainSettings, others, pins] = [0, 1, 2].map(() => make("div", { className: "fields" }));
const moreSettings = make("details", {}, make("summary", {}, "More settings"), others);
const pinSettings = make("details", {}, make("summary", {}, "Pins, by the names on the board's header"), pins);
const note = make(
  "p",
  { className: "quiet" },
  "A change is saved as soon as the settings make sense together. An empty field has its default.",
);
byId("settings").append(mainSettings, moreSettings, pinSettings, note);

/** The keys that do not apply, and the settings that this was found for. */
let inapplicable = { names: /** @type {string[]} */ ([]), fields: "" };

/**
 * @param {Element} container
 * @param {Field[]} fields
 * @param {string[]} [sections] The headings to sort them under.
 */
function fill(container, fields, sections) {
  const problemOf = (/** @type {Field} */ { name }) => problemAt(name.split("."));
  const row = (/** @type {Field} */ field) =>
    fieldRow(field, (value) => edit({ set: [field.name.split("."), value] }), problemOf(field));
  /** @param {string} title */
  const section = (title) => {
    const rows = fields.filter((field) => field.section === title).map(row);
    return rows.length > 0 ? [make("h2", {}, title), ...rows] : [];
  };
  refill(container, [fields, fields.map(problemOf)], () => sections?.flatMap(section) ?? fields.map(row));
}

/** The server tries each key, so it is asked only while the form is in sight. */
const findInapplicable = coalesced(async () => {
  const fields = JSON.stringify(project.form?.fields);
  if (byId("settings").hidden || fields === inapplicable.fields) return;
  inapplicable = { names: await call("inapplicable", unsaved()).catch(() => []), fields };
  afterClick(update);
});

const drawWiring = coalesced(async () => {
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
  const fields = (project.form?.fields ?? []).filter(
    ({ name, value }) => value !== null || !inapplicable.names.includes(name),
  );
  fill(
    mainSettings,
    fields.filter((field) => field.matters),
    project.form?.sections,
  );
  fill(
    others,
    fields.filter((field) => !field.matters),
  );
  moreSettings.hidden = others.children.length === 0;
  fill(pins, project.form?.pins ?? []);
  void findInapplicable();
  void drawWiring();
}

projectEvents.addEventListener("change", () => afterClick(update));
byId("tabs").addEventListener("tabchange", update);
