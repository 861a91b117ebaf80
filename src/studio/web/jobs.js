// Building, flashing and sending live, with their progress.

import { call, coalesced, showError, post } from "./api.js";
import { ask, byId, make } from "./dom.js";
import { fileEvents, pollFiles, saveAll } from "./files.js";
import { addTried } from "./gallery.js";
import { project, projectEvents, scene } from "./project.js";

const POLL_INTERVAL_MS = 300;

const download = byId("download", HTMLAnchorElement);
let isSending = false;
let isBuilding = false;
/** Counts the changes to the files. */
let changes = 0;

/**
 * Runs a job, and gives whether it succeeded.
 * @param {() => Promise<string>} job
 * @param {[running: string, done: string]} titles
 */
async function run(job, [running, done]) {
  const [title, log, began] = [byId("job-title"), byId("job-log"), performance.now()];
  let isOver = false;
  Object.assign(log, { textContent: "", className: "" });
  [title.textContent, byId("job").hidden, byId("job-bar").hidden, download.hidden] = [running, false, false, true];
  const poll = coalesced(async () => {
    const { steps } = await call("progress", {});
    if (isOver) return;
    title.textContent = `${running}, ${Math.round((performance.now() - began) / 1000)} s`;
    log.textContent = steps.join("\n");
  });
  const timer = setInterval(poll, POLL_INTERVAL_MS);
  const outcome = await job().catch((/** @type {Error} */ error) => error);
  clearInterval(timer);
  const hasFailed = outcome instanceof Error;
  [isOver, title.textContent, byId("job-bar").hidden] = [true, hasFailed ? `${running} failed` : done, true];
  Object.assign(log, hasFailed ? { textContent: outcome.message, className: "error" } : { textContent: outcome });
  byId("job").hidden = false;
  return !hasFailed;
}

function showState() {
  for (const id of ["build", "flash", "send"]) byId(id, HTMLButtonElement).disabled = isBuilding;
  byId("send").ariaPressed = String(isSending);
}

const upload = coalesced(async () => {
  if (isSending && !(await run(() => call("run", { send: scene() }), ["Sending", "Sent"]))) isSending = false;
  showState();
});

/** Stops any stream that is under way, and then sends the show if live sending is on. */
async function send() {
  const stop = () => call("stop", {}).catch(showError);
  await stop();
  // A stop may reach the server before its stream has begun, so it is repeated until the stream has ended.
  const timer = isSending ? undefined : setInterval(stop, POLL_INTERVAL_MS);
  await upload();
  clearInterval(timer);
}

async function agreesToFetch() {
  const text =
    "Glowgate can fetch yosys and nextpnr from PyPI, into its own folder. It needs Python 3, and is done once.";
  return (
    (await ask("The FPGA tools are not on this computer", make("p", {}, text), ["Fetch them", "Cancel"])) ===
    "Fetch them"
  );
}

/** An effect that is only being tried is not in the project. Gives whether the build is to go on. */
async function offerToAddTried() {
  const tried = project.selection.built_in;
  if (tried === undefined) return true;
  const [add, without] = ["Add it", "Go on without it"];
  const why = make("p", {}, "You are only trying it, so the board would not play it.");
  const answer = await ask(`${tried} is not in the playlist`, why, [add, without, "Cancel"]);
  if (answer === add) await addTried({});
  return answer === without || (answer === add && project.selection.built_in === undefined);
}

async function offerDownload() {
  URL.revokeObjectURL(download.href);
  Object.assign(download, {
    href: URL.createObjectURL(await (await post("bitstream", {})).blob()),
    hidden: false,
  }).focus();
}

/** @returns {Promise<string>} */
async function waitForJobEnd() {
  await new Promise((resolve) => setTimeout(resolve, POLL_INTERVAL_MS));
  return (await call("progress", {})).is_running
    ? waitForJobEnd()
    : "Build again for its result, which now takes a moment.";
}

/** Shows the progress of a job that began before the page was loaded. */
export async function followRunningJob() {
  if ((await call("progress", {})).is_running) await run(waitForJobEnd, ["Still working", "Finished"]);
}

/** @param {boolean} flashes */
async function build(flashes) {
  if (!(await offerToAddTried())) return;
  [isBuilding, isSending] = [true, false];
  showState();
  try {
    await send();
    // What another editor has just saved is part of this build, and is not to count as a change during it.
    await pollFiles();
    if (!(await saveAll())) return;
    const fetches_tools = !(await call("has_tools", {}));
    if (fetches_tools && !(await agreesToFetch())) return;
    const [before, wasBuilt] = [changes, !download.hidden];
    const isBuilt = await run(
      () => call("run", { build: { flashes, fetches_tools } }),
      flashes ? ["Flashing", "Flashed"] : ["Building", "Built"],
    );
    if (isBuilt && changes === before) await offerDownload();
    else if (isBuilt) byId("job-log").append("\nThe show has changed since this began. Build again to download it.");
    // A failure to flash leaves the last build as it was.
    else if (wasBuilt && changes === before) await offerDownload().catch(() => null);
  } finally {
    isBuilding = false;
    showState();
  }
}

byId("build").onclick = () => build(false).catch(showError);
byId("flash").onclick = () => build(true).catch(showError);
byId("send").onclick = () => {
  isSending = !isSending;
  showState();
  send().catch(showError);
};
byId("job-close").onclick = () => (byId("job").hidden = true);
projectEvents.addEventListener("good", () => isSending && send().catch(showError));
projectEvents.addEventListener("change", () => (byId("send").hidden = project.form?.sends === false));
// After any change the last build is out of date, so its download is hidden.
fileEvents.addEventListener("change", () => {
  changes += 1;
  download.hidden = true;
});
addEventListener("pagehide", () => isSending && navigator.sendBeacon("stop"));
