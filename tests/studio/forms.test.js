// The playlist, the controls, the settings and the gallery, where a newcomer could trip.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import {
  GIF,
  addFromGallery,
  drop,
  enter,
  isInSight,
  launch,
  names,
  open,
  picture,
  project,
  solid,
  turns,
  until,
} from "./support.js";

const browser = await launch();
after(() => browser.close());

test("a show goes without the pins, comes back, and a new one is in sight", async (t) => {
  const shows = `${'[[show]]\neffect = "fire"\n\n'.repeat(11)}[[show]]\neffect = "rainbow"\n\n`;
  const files = { ...project(`${shows}[pins]\nled = 2\n\n[show.controls]\nspeed = 0.5`), "mine.js": solid("0, 0, 1") };
  const { page, button, read, folder } = await open(t, browser, files);
  await page.click("#remove-show-11");
  await until(() => !/rainbow|speed/.test(read("glowgate.toml")));
  assert.match(read("glowgate.toml"), /\[pins\]\nled = 2/);
  await button("Undo").click();
  await until(() => read("glowgate.toml") === files["glowgate.toml"]);
  await page.locator("#name-show-11[aria-current=true]").waitFor();
  await page.click("#name-show-0");
  await drop(page, "mine.js", files["mine.js"]);
  await turns(page, "blue");
  await page.locator("#name-show-12", { hasText: "mine.js" }).waitFor();
  await until(() => isInSight(page, "#name-show-12"));
  assert.deepEqual(readdirSync(folder).toSorted(), ["glowgate.toml", "mine.js"]);
});

test("a text that cannot be shown is kept, with plain words, and a text is mended in place", async (t) => {
  const { page, read } = await open(t, browser, project("leds = 256\nwidth = 32"));
  await page.click("#add-text");
  await enter(page, "dialog input", "Hi ❤️");
  const fault = await page.locator("dialog .error", { hasText: /\w/ }).textContent();
  assert.doesNotMatch(fault, /-->|\^|glowgate\.toml/);
  assert.equal(await page.inputValue("dialog input"), "Hi ❤️");
  await enter(page, "dialog input", "Helo");
  await enter(page, "#layer-text", "Hello ❤️");
  await page.locator("#layer-fields .error").waitFor();
  assert.equal(await page.inputValue("#layer-text"), "Hello ❤️");
  await enter(page, "#layer-text", "Hello");
  await until(() => read("glowgate.toml").includes('text = "Hello"\n'));
});

test("an unset control stands at its default or is marked as unknown, and a picked colour is the LEDs'", async (t) => {
  const controls = `var reach = 1, r = 1, g = 0.2195, b = 0, other
export function sliderReach(v = 0.7) { reach = mix(0.3, 1.3, v) }
export function sliderGiven(v = 0.2) {}
export function sliderOther(v) { other = v }
export function rgbPickerColor(red = 1, green = 0.2195, blue = 0) { r = red; g = green; b = blue }\n`;
  const files = { ...project('leds = 4\nwidth = 2\nshow = { effect = "a.js" }'), "a.js": controls + solid("r, g, b") };
  const { page } = await open(t, browser, files);
  const values = ["reach", "given", "color"].map((name) => page.inputValue(`#control-${name}`));
  assert.deepEqual(await Promise.all(values), ["0.7", "0.2", "#ff8000"]);
  assert.equal(await page.locator(".is-unknown").getAttribute("id"), "control-other");
  await page.fill("#control-color", "#4080ff");
  await until(async () => {
    const color = await page.evaluate(async () => {
      const { left, top, spacing } = (await import("./player.js")).view().placement;
      const context = document.getElementById("lights").getContext("2d");
      return [...context.getImageData(left + spacing / 2, top + spacing / 2, 1, 1).data];
    });
    return [0x40, 0x80, 0xff].every((wanted, channel) => Math.abs(color[channel] - wanted) < 6);
  });
});

test("the form follows the chip and a dropped map, and speaks plainly", async (t) => {
  const text = 'leds = 4\nwidth = 2\nserpentine = true\nstrings = 1\nshow = { effect = "rainbow" }\n[pins]\nled = 2';
  const { page, button, read } = await open(t, browser, project(text));
  await page.click("#tab-settings");
  await page.locator("#setting-scan").waitFor({ state: "detached" });
  assert.doesNotMatch((await page.locator("#settings small").allTextContents()).join(), /["`]/);
  await page.locator("#settings h2:text('Inputs') + .field #setting-microphone").waitFor();
  await enter(page, "#setting-fps", "0");
  await page.locator("#setting-fps-comment", { hasText: "Fps cannot be 0: give a whole number" }).waitFor();
  await enter(page, "#setting-fps", "");
  await page.selectOption("#setting-chip", "hub75");
  await until(() => /^chip = "hub75"/m.test(read("glowgate.toml")));
  assert.doesNotMatch(read("glowgate.toml"), /^(leds?|serpentine|strings) /m);
  await page.locator("#setting-height").waitFor();
  for (const key of ["leds", "wired_by", "map"]) await page.locator(`#setting-${key}`).waitFor({ state: "detached" });
  await button("Undo").click();
  await until(() => /^serpentine/m.test(read("glowgate.toml")));
  await drop(page, "tree.csv", "0,0,0\n1,0,0\n0,1,0\n0,0,1\n1,1,1\n1,1,0\n");
  await button("Make it 6").click();
  await page.getByText("to turn it").waitFor();
  await until(() => /^map = "tree.csv"/m.test(read("glowgate.toml")));
  assert.equal(await names(page), "rainbow");
});

test("a field keeps what is typed while its form is drawn anew, and Enter then confirms it", async (t) => {
  const withFps = (fps) => project(`fps = ${fps}\nshow = { effect = "fire" }`);
  const { page, read, write } = await open(t, browser, withFps(30));
  await page.click("#tab-settings");
  await page.click("#setting-knob");
  await page.keyboard.type("speed");
  for (const fps of ["40", "50"]) {
    write("glowgate.toml", withFps(fps)["glowgate.toml"]);
    await until(async () => (await page.inputValue("#setting-fps")) === fps);
    assert.equal(await page.inputValue("#setting-knob"), "speed");
  }
  await page.keyboard.press("Enter");
  await until(() => /^fps = 50\n[^]*^knob = "speed"/m.test(read("glowgate.toml")));
});

test("switches get their pins in the form, and lose them there", async (t) => {
  const files = project('board = "icebreaker"\nshow = { effect = "fire" }');
  const { page, read } = await open(t, browser, files);
  await page.click("#tab-settings");
  await page.getByText("Pins, by the names").click();
  const field = "[id='setting-pins.gpio']";
  await enter(page, field, "P1A9, P1A9");
  await page.locator(`${field} + .error`, { hasText: "used twice" }).waitFor();
  assert.equal(read("glowgate.toml"), files["glowgate.toml"]);
  await enter(page, field, "P1A9, P1A10");
  await until(() => read("glowgate.toml").includes('gpio = ["P1A9", "P1A10"]'));
  assert.equal(await page.locator(field).count(), 1);
  await enter(page, field, "");
  await until(() => !read("glowgate.toml").includes("gpio"));
});

test("a project starts from one list, with only the boards that can run it, and once", async (t) => {
  const { page, read } = await open(t, browser, {}, { viewport: { width: 1024, height: 600 } });
  const hasBoard = async (name) => (await page.locator(`#setting-board [value=${name}]`).count()) === 1;
  await page.locator("#kits").getByText(/ring$/).click();
  await until(() => hasBoard("upduino"));
  assert.ok(!(await hasBoard("alchitry-cu")));
  assert.doesNotMatch(await page.textContent("#setting-board-comment"), /alchitry/);
  await page.getByText("The ring design").click();
  await until(() => hasBoard("alchitry-cu"));

  await page.selectOption("#setting-board", "icebreaker");
  await page.getByText("A matrix").click();
  await page.locator("#setting-width").waitFor();
  assert.equal(await page.inputValue("#setting-board"), "icebreaker");
  await enter(page, "#setting-width", "7");
  await until(() => isInSight(page, "#start-problem:not(:empty)").catch(() => false));
  await enter(page, "#setting-width", "32");
  await page.selectOption("#setting-chip", "hub75");
  await page.locator("#setting-leds").waitFor({ state: "detached" });
  assert.equal(await page.textContent("#start-problem"), "");
  await page.dblclick("#create");
  await page.locator("#name-show-0").waitFor();
  assert.match(read("glowgate.toml"), /^(?=[^]*^board = "icebreaker")(?=[^]*^chip = "hub75")/m);
  assert.ok(await page.isHidden("#dialog"));
});

test("the gallery is searched, and tries an effect on the project's strip, in a narrow window", async (t) => {
  const { page, button, read } = await open(t, browser, project("leds = 30"), {
    viewport: { width: 380, height: 720 },
  });
  const shown = () => page.$$eval("#cards button:not([hidden]) b", (all) => all.map((name) => name.textContent));
  const film = page.waitForResponse("**/film");
  await button("3D").click();
  assert.ok((await shown()).includes("helix"));
  assert.ok(!(await shown()).includes("solid"));
  await button("3D").click();
  await page.fill("#gallery-search", "steady colour");
  assert.ok((await shown()).includes("solid") && !(await shown()).includes("fire"));
  for (const words of ["color", "Colour", "warm white"]) {
    await page.fill("#gallery-search", words);
    assert.ok((await shown()).includes("solid") && (await shown()).length >= 17, words);
  }
  await page.click("#tab-code");
  await page.click("#tab-gallery");
  assert.equal(await page.inputValue("#gallery-search"), "");
  assert.equal(JSON.parse((await (await film).text()).split("\n")[0]).layout.places.length, 30);
  assert.equal(await page.locator("#cards [tabindex='0']").count(), 1);
  await page.press("#try-rainbow", "ArrowRight");
  await page.keyboard.press("Enter");
  await turns(page, "red");
  assert.ok(await isInSight(page, "#view"));
  const tall = (await picture(page)).mean[0];
  await page.fill("#control-height", "0");
  await until(async () => (await picture(page)).mean[0] < 0.6 * tall);
  assert.ok(await isInSight(page, "#view"));
  await page.dblclick("#add-show");
  await until(() => read("glowgate.toml").includes('effect = "fire"\ncontrols = { height = 0 }'));
  await addFromGallery(page, "candle");
  assert.equal(await names(page), "fire,candle");
});

test("a large current gets a warning, and a cube marks the picture that plays", async (t) => {
  const { page } = await open(t, browser, project('leds = 600\ncurrent_limit_ma = 0\nshow = { effect = "solid" }'));
  await page.locator("#high-current", { hasText: /draw up to \d\d\.\d A/ }).waitFor();
  const cube = await open(t, browser, { "glowgate.toml": 'design = "cube"\n' });
  await cube.page.locator("#high-current").waitFor();
  await drop(cube.page, "dot.gif", GIF);
  await cube.page.locator("#name-images-0[aria-current=true]").waitFor();
  await cube.button("Play all").click();
  await cube.page.locator(".is-playing #name-images-0").waitFor();
});

test("undo takes back the last change, from any field, and stops at the new project", async (t) => {
  const { page, button, read } = await open(t, browser, {});
  await page.getByText("A strip").click();
  await button("Start the project").click();
  await page.locator("#name-show-0").waitFor();
  assert.ok(await page.isDisabled("#undo"));
  const begun = read("glowgate.toml");
  await addFromGallery(page, "fire");
  await enter(page, "#fade", "3");
  await until(() => /^fade_seconds = 3$/m.test(read("glowgate.toml")));
  const faded = read("glowgate.toml");
  await enter(page, "#seconds-show-0", "20");
  await until(() => /^seconds = 20$/m.test(read("glowgate.toml")));
  await page.keyboard.press("Control+z");
  await until(() => read("glowgate.toml") === faded);
  assert.equal(await page.inputValue("#fade"), "3");
  await until(async () => {
    await page.keyboard.press("Control+z");
    return page.isDisabled("#undo");
  });
  await until(() => read("glowgate.toml") === begun);
});

test("a renamed segment stays where it is, and a knob for shows leaves the one that plays alone", async (t) => {
  const shows = 'show = [{ effect = "a.js", segment = "door" }, { effect = "b.js" }]';
  const text = `knob = "show"\n${shows}\n[segments]\n# Low\ndoor = { leds = 9 }\nroof = { start = 20 }`;
  const files = { ...project(text), "a.js": solid("1, 0, 0"), "b.js": solid("0, 0, 1") };
  const { page, button, read } = await open(t, browser, files);
  await page.click("#tab-segments");
  await enter(page, "#segment-0", "roof");
  await button("OK").click();
  assert.equal(await page.inputValue("#segment-0"), "door");
  await enter(page, "#segment-0", "side");
  await page.getByLabel("Name of side").waitFor();
  await enter(page, "#segment-0-leds", "12");
  await until(() => read("glowgate.toml") === files["glowgate.toml"].replaceAll("door", "side").replace("9", "12"));
  await button("Turn the knob left").click();
  await turns(page, "blue");
});
