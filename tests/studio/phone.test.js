// The page of `serve`, on a phone.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { PHONE, enter, isInSight, launch, moves, open, project, serve, until } from "./support.js";

const browser = await launch();
after(() => browser.close());

const ODD = "<img src=x>";
const shows = `{ effect = "fire" }, { name = "${ODD}", effect = "solid" }, { name = "Sign", text = "Hi" }`;
const rule = 'time_zone = "UTC"\nrule = { at = "04:00", dates = "02-29", do = "on" }';

async function begin(t) {
  const command = ["serve", "--virtual"];
  const opened = await open(t, browser, project(`leds = 128\nwidth = 16\n${rule}\nshow = [${shows}]`), {
    ...PHONE,
    command,
  });
  const state = async () => (await fetch(`${opened.server.address}api/state`)).json();
  const send = (...commands) =>
    fetch(`${opened.server.address}api/commands`, { method: "POST", body: JSON.stringify(commands) });
  return { ...opened, command, send, holds: (check) => until(async () => check(await state())) };
}

test("a thumb changes the show, its colour, its text and the level, and switches off", async (t) => {
  const { page, button, holds } = await begin(t);
  await moves(page, "#shows canvas");
  await button(ODD).tap();
  await button("color: red").tap();
  await holds(({ show, controls }) => show === ODD && controls.color === "#ff0000");
  await page.fill("#control-color", "#2040c0");
  await holds(({ controls }) => controls.color === "#2040c0");
  await button("Sign").tap();
  await enter(page, "#text", "3 : 1");
  await holds(({ text }) => text === "3 : 1");
  await enter(page, "#text", "☃");
  await page.locator("#refusal", { hasText: "☃" }).waitFor();
  await page.locator("#level").tap();
  await holds(({ level }) => Math.abs(level - 50) < 2);
  await page.tap("#power");
  await holds(({ on }) => !on);
  assert.ok(await isInSight(page, "#power"));
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
});

test("a dragged slider has one request under way, and the last value wins", async (t) => {
  const { page, holds } = await begin(t);
  await page.locator("#control-speed").waitFor({ state: "attached" });
  let requests = 0;
  page.on("request", (request) => (requests += request.method() === "POST"));
  await page.$eval("#control-speed", (slider) => {
    for (let step = 0; step <= 90; step++) {
      slider.value = step / 100;
      slider.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  await holds(({ controls }) => controls.speed === 0.9);
  assert.equal(requests, 2);
});

test("it follows the board, says when that cannot be reached, and comes back by itself", async (t) => {
  const { page, folder, server, command, send } = await begin(t);
  await page.locator("#next-rule", { hasText: /Next: .*04:00, switch on/ }).waitFor();
  await send("show Sign", "level 25", "off");
  await page.locator("#power[aria-checked=false]").waitFor();
  await page.locator("#shows [aria-pressed=true]", { hasText: "Sign" }).waitFor();
  await page.locator("#main-controls output", { hasText: "25%" }).waitFor();
  await server.stop();
  await page.getByText("The lights cannot be reached").waitFor();
  Object.assign(server, await serve(folder, {}, ["serve", "--port", "nowhere"]));
  await page.getByText("The board is away").waitFor();
  await server.stop();
  Object.assign(server, await serve(folder, {}, command));
  await page.locator("#power[aria-checked=true]").waitFor();
});
