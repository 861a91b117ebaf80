// A change is checked against the whole project before it is saved, and the page shows what the files hold.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { drop, enter, isInSight, launch, names, open, project, solid, until } from "./support.js";

const browser = await launch();
after(() => browser.close());

/** With no moving lights to draw, a page costs far less. */
const STILL = { reducedMotion: "reduce" };
const SHOWS = `[segments]
low = { leds = 30 }
high = { start = 30 }

[[show]]
effect = "solid"

[[show]]
layer = [{ effect = "fire", segment = "low" }, { effect = "ocean", segment = "high" }]`;

test("a change that harms another show is asked about, and a show with a problem is marked", async (t) => {
  const files = project(SHOWS);
  const { page, button, read, write } = await open(t, browser, files, STILL);
  const asks = (words) => page.locator("#dialog[open]", { hasText: words }).waitFor();
  await page.click("#tab-segments");
  await button("Remove the segment high").click();
  await asks(/fire \+ ocean: What plays on high[^]*fire never shows/i);
  await button("Cancel", "#dialog").click();
  await enter(page, "#segment-1-start", "0");
  await asks(/fire \+ ocean: fire never shows/i);
  await button("Cancel", "#dialog").click();
  await until(async () => (await page.inputValue("#segment-1-start")) === "30");
  assert.equal(read("glowgate.toml"), files["glowgate.toml"]);
  assert.equal(await page.textContent("#save-state"), "All saved");

  await enter(page, "#segment-1-start", "0");
  await button("Do it anyway").click();
  await until(() => read("glowgate.toml").includes("high = { start = 0 }"));
  await page.locator("li:has(#name-show-1) .mark.warning").waitFor();
  assert.equal(await page.locator("#playlist .mark").count(), 1);

  write("glowgate.toml", `${read("glowgate.toml")}[[show]]\neffect = "gone.js"\n[[show]]\ntext = "❤️"\n`);
  await until(async () => (await page.locator("#playlist .mark.error").count()) === 2);
  assert.equal(await page.locator("#playlist .mark.warning").count(), 1);
  const outside = read("glowgate.toml");
  await button("Undo").click();
  await button("Keep it").click();
  assert.equal(read("glowgate.toml"), outside);
  await button("Undo").click();
  await button("Undo it").click();
  await until(() => !read("glowgate.toml").includes("gone.js"));

  await enter(page, "#segment-0-spacing", "1");
  await asks("What plays on low changes with it");
  await button("Do it anyway").click();
  await until(() => read("glowgate.toml").includes("low = { leds = 30, spacing = 1 }"));
  await enter(page, "#segment-0-width", "6");
  await until(() => read("glowgate.toml").includes("low = { leds = 30, start = 0, width = 6 }"));
});

test("a dropped file becomes the map only if it is one that suits the LEDs", async (t) => {
  const files = project('show = { effect = "solid" }');
  const { page, button, read, write, folder } = await open(t, browser, files, STILL);
  const points = Array.from({ length: 100 }, (_, led) => `${led % 10},${Math.floor(led / 10)}`).join("\n");
  const isRefused = async (name, text, words) => {
    await drop(page, name, text);
    assert.doesNotMatch(await page.locator("#dialog[open]", { hasText: words }).textContent(), /-->|\||help:/);
    await button("OK").click();
  };
  await page.locator("#name-show-0").waitFor();
  await isRefused("budget.csv", "month,rent,food\nMay,700,250\n", "budget.csv, line 1: this heading");
  await isRefused("package.json", '{"name": "lights"}', 'no list called "map"');
  await drop(page, "tree.csv", points);
  await button("Cancel", "#dialog").click();
  assert.deepEqual([readdirSync(folder), read("glowgate.toml")], [["glowgate.toml"], files["glowgate.toml"]]);

  write("glowgate.toml", `chip = "hub75"\n${files["glowgate.toml"]}`);
  await until(async () => (await page.inputValue("#setting-chip")) === "hub75");
  await isRefused("tree.csv", points, "HUB75");
  assert.deepEqual(readdirSync(folder), ["glowgate.toml"]);

  write("glowgate.toml", files["glowgate.toml"]);
  await until(async () => (await page.inputValue("#setting-chip")) === "");
  await drop(page, "tree.csv", points);
  await button("Make it 100").click();
  await until(() => /^(?=[^]*^leds = 100$)(?=[^]*^map = "tree.csv")/m.test(read("glowgate.toml")));
});

test("a field never disagrees with its file unmarked", async (t) => {
  const files = project(`fade_seconds = 1\ntimer = { on = "6h", off = "18h" }\n${SHOWS}`);
  const { page, button, read, server } = await open(t, browser, files, STILL);
  const holds = (field, text) => until(async () => (await page.inputValue(field)) === text);
  // The undo comes while the answer to the save is still on its way.
  await page.route(
    "**/save",
    async (route) => route.fulfill({ response: await route.fetch().finally(() => sleep(500)) }),
    { times: 1 },
  );
  await enter(page, "#fade", "3");
  await until(() => read("glowgate.toml").includes("fade_seconds = 3"));
  await page.keyboard.press("Control+z");
  await holds("#fade", "1");
  await page.fill("#timer-on", "6");
  await page.locator("#timer-on.is-being-typed").waitFor();
  await page.keyboard.press("Enter");
  await holds("#timer-on", "6 s");
  await enter(page, "#timer-on", "7 hours");
  await until(() => read("glowgate.toml").includes('on = "7 hours"'));

  await page.click("#tab-segments");
  await enter(page, "#segment-0", "high");
  await button("OK").click();
  await holds("#segment-0", "low");
  await server.stop();
  await enter(page, "#segment-0", "roof");
  await holds("#segment-0", "low");
  await enter(page, "#seconds-show-0", "9");
  await holds("#seconds-show-0", "");
  await page.click("#shuffle");
  await until(async () => !(await page.isChecked("#shuffle")));
});

test("a ring's LED 0, the knob's caption, an effect's own names, and a build while one is tried", async (t) => {
  const files = {
    ...project('layout = "ring"\nknob = "brightness"\nshow = { effect = "a.js" }'),
    "a.js": solid("1, 0, 0"),
  };
  const { page, button, read } = await open(t, browser, files, { ...STILL, env: { PATH: "", GLOWGATE_CACHE: "none" } });
  await page.locator("#marks.is-active").waitFor();
  const [from, to] = await page.evaluate(async () => {
    const { layout, placement } = (await import("./player.js")).view();
    const { x, y } = document.getElementById("marks").getBoundingClientRect();
    const spot = ([across, down]) => [
      x + placement.left + across * placement.spacing,
      y + placement.top + down * placement.spacing,
    ];
    return [55, 5].map((led) => spot(layout.places[led]));
  });
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 4 });
  await page.mouse.up();
  assert.match(await page.textContent("#marked"), /^5 LEDs, from 55 to 59\. A segment cannot cross LED 0/);
  await page.keyboard.press("Escape");

  await button("Turn the knob left").click();
  await page.locator("#status", { hasText: "level 94" }).waitFor();

  for (const own of ["function f(level, beat) {\n", "var level, beat\n", "var level = max(1, 2), "]) {
    const typed = own.endsWith("\n") ? "level = beat" : "beat";
    await page.fill("#text", own);
    await page.keyboard.type(`${typed}\n`);
    assert.ok((await page.inputValue("#text")).startsWith(`${own}${typed}\n`), own);
  }
  await page.fill("#text", files["a.js"]);

  await page.click("#tab-gallery");
  await page.click("#try-fire");
  await page.locator("#try-fire[aria-pressed=true]").waitFor();
  await button("Build").click();
  await button("Add it").click();
  await page.locator("#dialog[open]", { hasText: "FPGA tools" }).waitFor();
  assert.match(read("glowgate.toml"), /"a\.js"[^]*"fire"/);
});

test("the keyboard's focus stays near, and all is in reach in a low window and in a narrow one", async (t) => {
  const shows = `${SHOWS}\n[[show]]\neffect = "candle"\ncontrols = { draught = 1 }`;
  const files = project(`timer = { on = "6h", off = "18h" }\n${shows}`);
  const { page } = await open(t, browser, files, { ...STILL, viewport: { width: 1024, height: 600 } });
  await page.click("#name-show-2");
  await page.locator("#control-draught").waitFor();
  for (const viewport of [
    { width: 1024, height: 600 },
    { width: 400, height: 700 },
  ]) {
    await page.setViewportSize(viewport);
    for (const id of [
      "name-show-0",
      "remove-show-2",
      "time-all",
      "timer-on",
      "reset-controls",
      "add-file-layer",
      "build",
    ]) {
      await page.focus(`#${id}`);
      assert.ok(await isInSight(page, `#${id}`), `${id} at ${viewport.width}`);
    }
    assert.ok((await page.locator("#playlist").boundingBox()).height > 80);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  }
  const press = async (id, around) => {
    await page.keyboard.press("Shift");
    await page.press(`#${id}`, "Enter");
    await page.locator(`#${id}`).waitFor({ state: "hidden" });
    await page.locator(`${around} :focus`).waitFor();
  };
  await press("reset-controls", "#layers-card");
  await press("remove-show-2", "#playlist");
  await press("time-all", "#below");
  await page.click("#tab-gallery");
  await page.click("#try-ocean");
  await page.locator("#add-show").waitFor();
  await press("add-show", "#gallery");
  assert.equal(await names(page), "solid,fire + ocean,ocean");
});
