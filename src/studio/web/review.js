// What is wrong with the whole project, and the question that comes before a change that harms another show is saved.

import { call } from "./api.js";
import { ask, make } from "./dom.js";
import { inWords } from "./fields.js";
import { contentKey, unsaved } from "./files.js";
import { describe, isAt } from "./shows.js";

let reviewed = { key: "", findings: /** @type {Finding[]} */ ([]) };

/** The server compiles every show for this, so it is asked only when a file has changed. */
export async function review() {
  const key = contentKey();
  if (key !== reviewed.key) reviewed = { key, findings: await call("review", unsaved()) };
  return reviewed.findings;
}

/**
 * A line for each of these shows that a change has given a problem.
 * @param {Finding[]} findings
 * @param {Show[]} shows
 */
export const harms = (findings, shows) =>
  shows.flatMap((show) =>
    findings
      .filter((finding) => finding.is_new && isAt(show, finding.show))
      .map(({ problem }) => `${describe(show).name}: ${inWords(problem)}`),
  );

/** @param {string[]} consequences */
export async function agreesTo(consequences) {
  const list = make("ul", {}, ...consequences.map((line) => make("li", {}, line)));
  return (await ask("This changes your shows", list, ["Cancel", "Do it anyway"])) === "Do it anyway";
}
