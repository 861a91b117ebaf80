// Segments, layers, playlists and sound, made with no text editor.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import {
  addFromGallery,
  buildsBitstream,
  drop,
  drums,
  enter,
  launch,
  markSegment,
  names,
  open,
  picture,
  solid,
  turns,
  until,
} from "./support.js";

const browser = await launch();
after(() => browser.close());

const [LEFT, RIGHT] = [
  [0, 0.45],
  [0.55, 1],
];

/** From an empty folder. */
async function begin(t, kind) {
  const studio = await open(t, browser, {});
  await studio.page.getByText(kind).click();
  await studio.button("Start the project").click();
  await studio.page.locator("#name-show-0").waitFor();
  return { ...studio, holds: (pattern) => until(() => pattern.test(studio.read("glowgate.toml"))) };
}

test("two segments with different effects, and a text over them", async (t) => {
  const studio = await begin(t, "A matrix");
  const { page, button, holds, run } = studio;
  await markSegment(page, "left", [0.02, 0.02], [0.49, 0.98]);
  await button("+ Segment").click();
  for (const key of [...Array(8).fill("ArrowRight"), "Shift+End", "Enter"]) await page.keyboard.press(key);
  await page.keyboard.type("right\n");
  await holds(/left = { x = 0, y = 0, width = 8, height = 16 }\nright = { x = 0, y = 0, width = 9, height = 16 }/);
  await enter(page, "#segment-1-width", "8");
  await holds(/right = { x = 0, y = 0, width = 8/);
  await enter(page, "#segment-1-x", "9");
  await page.locator("#segment-list", { hasText: "goes off the edge by 1" }).waitFor();
  await enter(page, "#segment-1-x", "8");
  await holds(/x = 8/);

  await button("Put an effect on left").click();
  await addFromGallery(page, "fire");
  await page.selectOption("#add-segment", "right");
  await addFromGallery(page, "solid", "#add-as-layer");
  await page.fill("#control-color", "#0000ff");
  await turns(page, "blue", RIGHT);
  await turns(page, "red", LEFT);
  await until(async () => (await page.locator("#layers .share", { hasText: "%" }).count()) === 2);
  const [solidShare, fireShare] = (await page.locator("#layers .share").allTextContents()).map((text) =>
    parseInt(text),
  );
  assert.ok(fireShare > solidShare && fireShare + solidShare <= 100, `${fireShare} ${solidShare}`);

  await button("See solid alone").click();
  await until(async () => (await picture(page, "#lights", LEFT)).mean[0] < 12);
  await button("See solid alone").click();
  await turns(page, "red", LEFT);
  const [, unlit] = (await picture(page, "#lights", RIGHT)).mean;
  await button("Add a text as a layer").click();
  await enter(page, "dialog input", "HH");
  await page.locator("#layers [aria-current=true]", { hasText: "HH" }).waitFor();
  await page.fill("#control-speed", "0");
  await page.fill("#control-color", "#00ff00");
  await until(async () => {
    const [red, green, blue] = (await picture(page, "#lights", RIGHT)).mean;
    return green > Math.max(unlit, red) + 4 && blue > green;
  });
  await page.selectOption("#layer-blend", "add");
  await page.fill("#layer-opacity", "0.5");
  await button("Move HH down").click();
  await turns(page, "blue", RIGHT);
  await holds(/"fire"\nsegment = "left"\n[^]*"HH"[^]*blend = "add"\nopacity = 0.5\n[^]*"solid"\nsegment = "right"/);

  await page.click("#tab-segments");
  await enter(page, "#segment-0", "roof");
  await holds(/roof = { [^]*"fire"\nsegment = "roof"/);
  await button("Remove the layer HH").click();
  await until(async () => (await names(page, "#layers")) === "solid,fire");
  await button("Undo").click();
  await holds(/"HH"/);
  assert.match(run("check"), /layer 1, fire[^]*layer 3, solid/);
  await buildsBitstream(studio);
});

test("a cross-fading, shuffled playlist", async (t) => {
  const studio = await begin(t, "A strip");
  const { page, button, holds, read } = studio;
  for (const color of ["#ff0000", "#0000ff"]) {
    await page.click("#tab-gallery");
    await page.click("#try-solid");
    await page.locator("#layers-title", { hasText: "Trying solid" }).waitFor();
    await page.fill("#control-color", color);
    await page.click("#add-show");
    await holds(new RegExp(color));
    await page.locator("#layers [aria-current=true]").waitFor();
  }
  assert.doesNotMatch(read("glowgate.toml"), /show\.js/);
  await page.locator("#waits", { hasText: "never come" }).waitFor();
  await button("Give each a minute").click();
  await page.locator("#total-time", { hasText: "2 min" }).waitFor();
  assert.ok(await page.isHidden("#waits"));
  await page.selectOption("#transition", "black");
  await holds(/^transition = "black"/m);
  await page.keyboard.press("Control+z");
  await holds(/^transition = "dissolve"/m);
  await page.click("#shuffle");
  await page.click("#timer");
  await enter(page, "#timer-on", "5h");
  await enter(page, "#fade", "2");
  // The list is drawn anew while the second field is selected, and typing still replaces its 60.
  await page.fill("#seconds-show-0", "3");
  await page.locator("#seconds-show-1").selectText();
  await page.locator("#total-time", { hasText: "1 min 3 s" }).waitFor();
  await page.keyboard.type("3\n");
  await holds(
    /^fade_seconds = 2\n[^]*^shuffle = true\n[^]*^timer = { on = "5h", off = "18h" }[^]*seconds = 3$[^]*seconds = 3$/m,
  );
  await button("Play all").click();
  await page.locator("#playlist .is-playing #name-show-1").waitFor();
  await until(async () => {
    const [red, green, blue] = (await picture(page)).mean;
    return Math.min(red, blue) > 2 * green;
  });
  await page.locator("#playlist .is-playing #name-show-0").waitFor();
  await buildsBitstream(studio);
});

test("a show follows a song, and the page shows its bands and its beat", async (t) => {
  const { page, button, holds } = await begin(t, "A strip");
  await page.fill("#text", solid("bpm() < 95 || bpm() > 105, 0, bpm() >= 95 && bpm() <= 105"));
  await drop(page, "noise.mp3", "not a song");
  await button("Add a microphone").click();
  await page.locator("dialog", { hasText: /^That could not be donenoise\.mp3 is / }).waitFor();
  await button("OK").click();
  await holds(/^microphone = true/m);
  await turns(page, "red");
  await drop(page, "drums.wav", drums(100, 40));
  await button("drums.wav").waitFor();
  await until(() => page.evaluate(async () => (await import("./song.js")).heardMs() > 0));
  await until(async () => Math.max(...(await picture(page, "#bands", [0, 0.2])).mean) > 60);
  await turns(page, "blue");
  await until(async () => Math.abs(Number(await page.textContent("#bpm")) - 100) <= 2);
  const lag = () =>
    page.evaluate(async () => {
      const [{ heardMs }, { view }] = await Promise.all([import("./song.js"), import("./player.js")]);
      return Math.abs(heardMs() - view().moment.sound_ms);
    });
  await until(async () => (await lag()) < 40);
  await button("Pause").click();
  assert.equal(await page.evaluate(async () => (await import("./song.js")).heardMs()), null);
});

test("a slider, the knob and the tilt reach an effect that plays on", async (t) => {
  // It is green only if it has played on since its slider was at 0.
  const effect = `var level, wasLow = 0\nexport function sliderLevel(v = 0) { level = v; wasLow = wasLow || v == 0 }\n`;
  const files = {
    "glowgate.toml": `design = "pixel"\nknob = "level"\naccelerometer = true\nshow = [{ effect = "a.js" }, { effect = "b.js" }]\n`,
    "a.js": effect + solid("level == 0, level > 0 && wasLow, level > 0 && !wasLow"),
    "b.js": `export var accelerometer\n${solid("accelerometer[0] > 0.01, 0, accelerometer[0] < -0.01")}`,
  };
  const { page, button } = await open(t, browser, files);
  await turns(page, "red");
  // The show may begin afresh just after the page has loaded, and an earlier turn is then lost.
  await until(async () => {
    await button("Turn the knob right").click();
    const [red, green, blue] = (await picture(page)).mean;
    return green > 2 * Math.max(red, blue);
  });
  await button("a.js", "#playlist").click();
  await turns(page, "red");
  await page.fill("#control-level", "1");
  await turns(page, "green");
  await button("a.js", "#playlist").click();
  await turns(page, "blue");

  await button("b.js", "#playlist").click();
  await until(async () => (await page.inputValue("#text")) === files["b.js"]);
  const seen = new Set();
  for (const arrow of ["ArrowLeft", "ArrowRight"]) {
    for (let press = 0; press < 8; press++) await page.press("#lights", arrow);
    await until(async () => {
      const [red, , blue] = (await picture(page)).mean;
      const before = seen.size;
      if (Math.max(red, blue) > 2 * Math.min(red, blue)) seen.add(red > blue);
      return seen.size > before;
    });
  }
  assert.equal(await page.locator("#problems .is-error").count(), 0);
});

test("a palette from swatches or from colours, and a white by its temperature", async (t) => {
  const { page, button, holds } = await begin(t, "A strip");
  await addFromGallery(page, "fire");
  await turns(page, "red");
  await page.click("#palette summary");
  await page.locator("#palette-choices button", { hasText: "ocean" }).click();
  await turns(page, "blue");
  await page.click("#save-controls");
  await holds(/palette = "ocean"/);

  await page.click("#palette summary");
  await button("Its own").click();
  await turns(page, "red");
  await page.click("#palette summary");
  await button("Make one…").click();
  await button("Add a colour").click();
  await page.locator("#palette-color-2").waitFor();
  await button("Remove the last colour").click();
  await page.locator("#palette-color-2").waitFor({ state: "detached" });
  await page.fill("#palette-color-0", "#004000");
  await page.fill("#palette-color-1", "#00ff00");
  await turns(page, "green");
  await page.click("#save-controls");
  await holds(/palette = \["#004000", "#00ff00"\]/);

  await addFromGallery(page, "solid");
  await page.selectOption("#white-color", "10000K");
  await until(async () => /^#c.d.ff$/.test(await page.inputValue("#control-color")));
  await page.click("#save-controls");
  await holds(/color = "10000K"/);
});
