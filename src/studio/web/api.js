// Requests to the server. Their addresses are relative, so each has the page's secret in it.

import { ask, byId, make } from "./dom.js";

const FORBIDDEN = 403;

/** The server's own message on why it refused a request. */
export class ServerError extends Error {}

/** The server is gone, or is another one with another secret. */
class Offline extends Error {}

/**
 * @template {keyof Actions} Action
 * @param {Action} action
 * @param {Actions[Action]["request"]} request
 * @param {Blob} [file]
 */
export async function post(action, request, file) {
  const line = `${JSON.stringify(request)}\n`;
  const response = await fetch(action, { method: "POST", body: file ? new Blob([line, file]) : line }).catch(
    () => null,
  );
  byId("offline").hidden = response !== null && response.status !== FORBIDDEN;
  if (!response || response.status === FORBIDDEN) throw new Offline("The studio has stopped.");
  if (!response.ok) throw new ServerError(await response.text());
  return response;
}

/**
 * @template {keyof Actions} Action
 * @param {Action} action
 * @param {Actions[Action]["request"]} request
 * @param {Blob} [file]
 * @returns {Promise<Actions[Action]["reply"]>}
 */
export async function call(action, request, file) {
  return (await post(action, request, file)).json();
}

/**
 * For an action that answers with a line of JSON and then bytes.
 * @template {keyof Actions} Action
 * @param {Action} action
 * @param {Actions[Action]["request"]} request
 * @returns {Promise<[Actions[Action]["reply"], Uint8Array<ArrayBuffer>]>}
 */
export async function callForBytes(action, request) {
  return jsonThenBytes(await post(action, request));
}

/**
 * @template Reply
 * @param {Response} response
 * @returns {Promise<[Reply, Uint8Array<ArrayBuffer>]>}
 */
export async function jsonThenBytes(response) {
  const bytes = new Uint8Array(await response.arrayBuffer());
  const end = bytes.indexOf("\n".charCodeAt(0));
  return [JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))), bytes.subarray(end + 1)];
}

/**
 * Shows why something failed. A stopped server has a banner of its own.
 * @param {unknown} error
 */
export function showError(error) {
  if (error instanceof ServerError)
    void ask("That could not be done", make("p", { className: "words" }, error.message), ["OK"]);
  else if (!(error instanceof Offline)) reportError(error);
}

/**
 * Gives a function that starts `work`. However many calls come while it runs, it runs once more afterwards.
 * @param {() => Promise<unknown>} work
 * @returns {() => Promise<void>}
 */
export function coalesced(work) {
  /** @type {Promise<void> | null} */
  let running = null;
  let isWanted = false;
  const run = async () => {
    isWanted = false;
    await work().catch(showError);
    if (isWanted) await run();
    running = null;
  };
  return () => {
    isWanted = true;
    return (running ??= run());
  };
}

/**
 * Gives a function that starts `work`, unless it is still running, so that a double click does it once.
 * @template {unknown[]} Given
 * @param {(...given: Given) => Promise<unknown>} work
 */
export function exclusive(work) {
  let isRunning = false;
  return async (/** @type {Given} */ ...given) => {
    if (isRunning) return;
    isRunning = true;
    await work(...given).catch(showError);
    isRunning = false;
  };
}

/** Gives a function that runs pieces of work one after another. */
export function queue() {
  /** @type {Promise<unknown>} */
  let last = Promise.resolve();
  /**
   * @template T
   * @param {() => Promise<T>} work
   */
  return (work) => {
    const result = last.then(work);
    last = result.catch(() => null);
    return result;
  };
}
