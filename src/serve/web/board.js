// The board, through the server: its state as that changes, and commands for it.

import { coalesced } from "./api.js";

const RETRY_MS = 2000;
const FORBIDDEN = 403;

/** It has "change" for each new state, and "refusal" with the reason that a command was not done. */
export const boardEvents = new EventTarget();

/**
 * `state` is the last that came. `trouble` says why the server cannot be reached.
 * @type {{ state: State | null, trouble: string }}
 */
export const board = { state: null, trouble: "" };

/** Only the latest command for each thing is kept, so a slider builds no queue. @type {Map<unknown, string>} */
const waiting = new Map();
/** The things whose commands the board has yet to confirm. @type {Set<unknown>} */
const unconfirmed = new Set();
/** @type {EventSource | undefined} */
let events;

/** @param {Partial<typeof board>} news */
function update(news) {
  Object.assign(board, news);
  boardEvents.dispatchEvent(new Event("change"));
}

const flush = coalesced(async () => {
  const body = JSON.stringify([...waiting.values()]);
  waiting.clear();
  const response = await fetch("api/commands", { method: "POST", body }).catch(() => null);
  const state = response?.ok ? await response.json() : board.state;
  const detail = response?.ok ? "" : ((await response?.text()) ?? "the command did not arrive");
  for (const thing of unconfirmed) if (!waiting.has(thing)) unconfirmed.delete(thing);
  boardEvents.dispatchEvent(new CustomEvent("refusal", { detail }));
  update({ state });
});

/**
 * @param {string} command
 * @param {unknown} thing What it sets, if a later command for the same may take its place.
 */
export function send(command, thing = {}) {
  waiting.delete(thing);
  waiting.set(thing, command);
  unconfirmed.add(thing);
  void flush();
}

/** @param {unknown} thing */
export const isUnconfirmed = (thing) => unconfirmed.has(thing);

async function explainLoss() {
  const response = await fetch("api/state").catch(() => null);
  if (response?.status === FORBIDDEN) update({ trouble: "This address is no longer right. Scan the new one." });
  else if (!response) update({ trouble: "Is this phone on your own network, and is glowgate serve running?" });
  setTimeout(listen, RETRY_MS);
}

/** A page that is out of sight keeps no connection, and is up to date again as soon as it comes back. */
function listen() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource("api/events");
  events.onmessage = ({ data }) => update({ state: JSON.parse(data), trouble: "" });
  events.onerror = () => {
    events?.close();
    void explainLoss();
  };
}

document.addEventListener("visibilitychange", listen);
listen();
