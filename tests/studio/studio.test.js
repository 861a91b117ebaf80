// The studio in a browser, as a user meets it.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import {
  GIF,
  addFromGallery,
  buildsBitstream,
  drop,
  enter,
  launch,
  moves,
  names,
  open,
  picture,
  serve,
  solid,
  turns,
  until,
} from "./support.js";

const browser = await launch();
after(() => browser.close());

const PROJECT = '# Mine\ndesign = "pixel"\nleds = 64 # eight by eight\nwidth = 8\n\n[[show]]\neffect = "a.js"\n';
const FILES = { "glowgate.toml": PROJECT, "a.js": solid("1, 0, 0") };

test("from an empty folder to a downloaded bitstream", async (t) => {
  const studio = await open(t, browser, {});
  const { page, button, read } = studio;
  await page.getByText("A matrix").click();
  await enter(page, "#setting-width", "7");
  await page.locator("#start-problem", { hasText: "256" }).waitFor();
  await enter(page, "#setting-width", "32");
  await moves(page);
  await button("Start the project").click();

  await page.fill("#text", `var blue = 0\nexport function sliderBlue(v) { blue = v }\n${solid("0, 1 - blue, blue")}`);
  await turns(page, "green");
  assert.match(read("show.js"), /hsv/);
  await page.fill("#control-blue", "1");
  await turns(page, "blue");
  await page.click("#save");
  await until(() => /controls = { blue = 1 }/.test(read("glowgate.toml")) && /sliderBlue/.test(read("show.js")));
  await until(async () => Number(await page.textContent("#fps")) > 100);
  assert.ok(Math.abs(Number(await page.textContent("#current")) - 800) <= 50);

  await page.click("#tab-gallery");
  await moves(page, "#try-fire canvas");
  await addFromGallery(page, "fire");
  await addFromGallery(page, "candle", "#add-copy");
  await until(async () => /sliderDraught/.test(await page.inputValue("#text")));
  await button("Move candle.js up", "#playlist").click();
  await until(async () => (await names(page)) === "show.js,candle.js,fire");
  await page.dragAndDrop("#name-show-2", "#name-show-0");
  await until(async () => (await names(page)) === "fire,show.js,candle.js");
  await enter(page, "#seconds-show-0", "60");
  await until(() => /"fire"\nseconds = 60\n[^]*show\.js[^]*candle\.js/.test(read("glowgate.toml")));

  await buildsBitstream(studio);
});

test("a mistake is marked at its place while the last good show plays, and so is a loop with no end", async (t) => {
  const { page, button } = await open(t, browser, FILES);
  await page.fill("#text", solid("0, 0, 0.3 + time(0.02)"));
  await turns(page, "blue");
  await page.fill("#text", `// é😀\n${solid("wav(1), 0, 0")}`);
  await page.getByText("did you mean `wave`?").click();
  assert.equal(await page.textContent("#painted .is-error"), "wav");
  assert.equal(await page.$eval("#text", (area) => area.value.slice(area.selectionStart, area.selectionEnd)), "wav");
  await page.locator("#word-help", { hasText: "Amounts of light" }).waitFor();
  await moves(page);
  await turns(page, "blue");
  await button("Build").click();
  await page.locator("#job-log", { hasText: /^a\.js, line 2: [^|]*did you mean `wave`\?$/ }).waitFor();
  await page.fill("#text", "export function render(index) { while (1) {} }");
  await page.locator("#problems", { hasText: "never ends" }).waitFor();
  await moves(page);
  await turns(page, "blue");
  await page.fill("#text", solid("0, 1, 0"));
  await turns(page, "green");
  await page.fill(
    "#text",
    `export function beforeRender(delta) { ms += delta; while (ms > 1500) {} }\n${solid("1, 0, 0")}`,
  );
  await turns(page, "red");
  await turns(page, "green");
});

test("unsaved text outlives a reload and the server, and a clash is asked about", async (t) => {
  const { page, button, read, write, server, folder } = await open(t, browser, FILES);
  const holds = (text) => until(async () => (await page.inputValue("#text")) === text);
  await turns(page, "red");
  write("a.js", solid("0, 1, 0"));
  await turns(page, "green");
  await holds(solid("0, 1, 0"));
  await page.fill("#text", "// one");
  await page.reload();
  await holds("// one");
  await server.stop();
  await page.locator("#offline").waitFor();
  await page.fill("#text", "// two");
  write("a.js", "// theirs");
  const again = await serve(folder);
  t.after(again.stop);
  await page.goto(again.address);
  await page.locator("dialog", { hasText: "a.js was changed" }).waitFor();
  await button("Later").click();
  await holds("// two");
  await page.keyboard.press("Control+s");
  await button("Keep both").waitFor();
  assert.equal(read("a.js"), "// theirs");
  await button("Keep both").click();
  await until(() => read("a.js") === "// two");
  assert.equal(read("a.kept.js"), "// theirs");
  await page.fill("#text", "// three");
  write("a.js", "// four");
  await button("Take the file's").click();
  await holds("// four");
});

test("settings keep their comments, and are saved only when they make sense", async (t) => {
  const { page, read } = await open(t, browser, FILES);
  await page.click("#tab-settings");
  await enter(page, "#setting-leds", "30");
  await page.locator("#settings [aria-invalid=true]").waitFor();
  assert.equal(read("glowgate.toml"), PROJECT);
  await enter(page, "#setting-width", "6");
  await until(() => read("glowgate.toml") === PROJECT.replace("64", "30").replace("8", "6"));
  await page.selectOption("#setting-chip", "apa102");
  await page.click("#tab-wiring");
  await page.locator("#wiring", { hasText: "led_clock" }).waitFor();
  await until(() => page.$eval("#wiring img", (image) => image.naturalWidth > 0));
});

test("dropped files are added and replace none, and names and messages stay text", async (t) => {
  const markup = "<img src=x onerror=oops()>";
  const files = {
    ...FILES,
    [`${markup}.js`]: `${markup}`,
    "glowgate.toml": `${PROJECT}[[show]]\neffect = "${markup}.js"\n`,
  };
  const { page, button, read, folder } = await open(t, browser, files);
  await button(`${markup}.js`, "#playlist").click();
  await page.locator("#problems", { hasText: markup }).first().waitFor();
  assert.equal(await page.locator("main img").count(), 0);
  await button(`Take ${markup}.js off the list; no file is deleted`).click();
  await drop(page, "dot.gif", GIF);
  await turns(page, "green");
  await drop(page, "a.epe", JSON.stringify({ name: "a", sources: { main: solid("0, 0, 1") } }));
  await turns(page, "blue");
  await button("Copy a.epe to edit").click();
  await until(async () => (await page.inputValue("#text")) === solid("0, 0, 1"));
  const header = [..."PSEQ"]
    .map((letter) => letter.charCodeAt(0))
    .concat(28, 0, 0, 1, 28, 0, 192, 0, 0, 0, 1, 0, 0, 0, 50);
  await drop(page, "red.fseq", [
    ...header,
    ...Array(9).fill(0),
    ...Array.from({ length: 64 }, () => [255, 0, 0]).flat(),
  ]);
  await turns(page, "red");
  await drop(page, "cut.gif", GIF.subarray(0, 9));
  await page.locator("dialog", { hasText: "cut.gif" }).waitFor();
  assert.equal(await names(page), "a.js,dot.gif,a-2.js,red.fseq");
  assert.equal(read("a.js"), FILES["a.js"]);
  assert.deepEqual(readdirSync(folder).toSorted(), [
    `${markup}.js`,
    "a-2.js",
    "a.epe",
    "a.js",
    "dot.gif",
    "glowgate.toml",
    "red.fseq",
  ]);
});

test("a picker shows a colour that the project gives as text", async (t) => {
  const show = 'effect = "cross-fade"\ncontrols = { first = "#F80", second = "Warm-White" }';
  const { page } = await open(t, browser, { "glowgate.toml": `design = "pixel"\n[[show]]\n${show}\n` });
  await until(async () => (await page.inputValue("#control-first")) === "#ff8800");
  assert.equal(await page.inputValue("#control-second"), "#ffca7b");
});

test("a ring takes .glow and .mem, and its buttons work", async (t) => {
  const files = { "glowgate.toml": 'design = "ring"\npatterns = ["a.glow"]\n', "a.glow": "led all red\n" };
  const { page, button, read, run, write } = await open(t, browser, files);
  await turns(page, "red");
  await page.fill("#text", "led all green");
  await turns(page, "green");
  write("b.glow", "led all blue");
  await drop(page, "b.mem", run("asm", "b.glow"));
  await turns(page, "blue");
  await until(() => read("glowgate.toml").includes('["a.glow", "b.mem"]'));
  await button("Play all").click();
  await page.locator(".is-playing #name-patterns-0").waitFor();
  await button("Pattern").click();
  await page.locator(".is-playing #name-patterns-1").waitFor();
  await button("Pattern").click();
  await page.locator("#status", { hasText: "set 2" }).waitFor();
  await button("Brightness").click();
  await page.locator("#status", { hasText: "half" }).waitFor();
  await drop(page, "dot.gif", GIF);
  await page.locator("dialog", { hasText: "the ring cannot play dot.gif" }).waitFor();
});

test("every design can be started, and lights up", async (t) => {
  const { run } = await open(t, browser, {});
  for (const [design] of run("designs").matchAll(/^\w+/gm)) {
    await t.test(design, async (own) => {
      const { page, button, read } = await open(own, browser, {});
      const kinds = { pixel: "A strip", panel: "A HUB75 panel", wand: "Something else", selftest: "Something else" };
      await page
        .locator("#kits")
        .getByText(kinds[design] ?? `A ${design}`)
        .click();
      if (design !== "pixel") await page.getByText(`The ${design} design`).click();
      await button("Start the project").click();
      await button("Build").waitFor();
      assert.match(read("glowgate.toml"), new RegExp(`design = "${design}"`));
      await page.reload();
      await until(async () => parseInt(await page.textContent("#current")) > 0);
      await (design === "selftest" ? until(async () => (await picture(page)).mean[0] > 0) : moves(page));
      if (design !== "wand") return;
      await page.click("#add-text");
      await enter(page, "dialog input", "Helo");
      await page.locator("#playlist li:has([aria-current=true]) input.text").fill("Hello");
      await page.keyboard.press("Enter");
      await until(() => read("glowgate.toml").includes('"Hello"') && !read("glowgate.toml").includes("Helo"));
    });
  }
});

test("the panel tilts with the pointer", async (t) => {
  const { page } = await open(t, browser, { "glowgate.toml": 'design = "panel"\n' });
  await page.getByText("to tilt it").waitFor();
  await page.hover("#view");
  await page.mouse.down();
  await page.mouse.move(1, 1);
  await page.locator("#status", { hasText: "-1.0 right, -1.0 down" }).waitFor();
});

test("by keyboard, in a narrow window, with reduced motion", async (t) => {
  const files = { "glowgate.toml": 'design = "pixel"\nleds = 64\nlayout = "cube"\nshow = { effect = "rainbow" }\n' };
  const { page } = await open(t, browser, files, { viewport: { width: 360, height: 700 }, reducedMotion: "reduce" });
  const tabTo = (id) =>
    until(async () => {
      await page.keyboard.press("Tab");
      return page.evaluate((wanted) => document.activeElement.id === wanted, id);
    });
  await page.locator("#profile").waitFor();
  const still = await picture(page);
  await sleep(300);
  assert.ok(still.mean[0] > 1);
  assert.deepEqual(await picture(page), still);
  await tabTo("lights");
  await page.keyboard.press("ArrowLeft");
  await until(async () => (await picture(page)).hash !== still.hash);
  await tabTo("pause");
  await page.keyboard.press("Enter");
  await moves(page);
  await tabTo("tab-gallery");
  for (const panel of ["segments", "rules", "settings", "wiring", "code", "gallery"]) {
    await page.keyboard.press("ArrowRight");
    await page.locator(`#${panel} > :visible`).first().waitFor();
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), panel);
    if (panel === "code") await tabTo("text").then(() => tabTo("tab-code"));
  }
});

test("one file's or show's changes never land on another", async (t) => {
  const shows = `${PROJECT}controls = { glow = 1 }\n[[show]]\neffect = "b.js"\n[[show]]\neffect = "gone.js"\n`;
  const files = {
    "glowgate.toml": shows,
    "a.js": `function sliderLevel(v) {}\n${FILES["a.js"]}`,
    "b.js": solid("0, 1, 0"),
  };
  const { page, button, read, write } = await open(t, browser, files);
  await turns(page, "red");
  await button("Forget glow").click();
  await page.locator("#problems", { hasText: "there is no file gone.js" }).waitFor();
  await page.press("#text", "Control+a");
  await page.press("#text", "Delete");
  await button("b.js", "#playlist").click();
  await turns(page, "green");
  await page.press("#text", "Control+z");
  assert.equal(await page.inputValue("#text"), files["b.js"]);
  await page.dblclick("#remove-show-0");
  await until(() => !read("glowgate.toml").includes("a.js"));
  write("gone.js", solid("0, 0, 1"));
  await page.fill("#seconds-show-1", "7");
  await page.click("#name-show-1", { delay: 300 });
  await page.locator("#name-show-1[aria-current=true]").waitFor();
  await until(() => /b\.js[^]*gone\.js"\nseconds = 7/.test(read("glowgate.toml")));
  await page.focus("#seconds-show-1");
  write("glowgate.toml", read("glowgate.toml").replace("= 7", "= 8"));
  await until(async () => (await page.inputValue("#seconds-show-1")) === "8");
});

test("unsaved text for a file that has left the project is offered back", async (t) => {
  const { page, write, server, folder } = await open(t, browser, FILES);
  await turns(page, "red");
  await page.fill("#text", "// precious");
  await server.stop();
  write("glowgate.toml", PROJECT.replace("a.js", "fire"));
  const again = await serve(folder);
  t.after(again.stop);
  await page.goto(again.address);
  await page.locator("dialog", { hasText: "// precious" }).waitFor();
});

test("a sketch that comes after the project has started changes nothing", async (t) => {
  const { page, button } = await open(t, browser, {});
  await moves(page);
  const held = [];
  await page.route("**/sketch", (route) => held.push(route));
  await page.getByText("A matrix").click();
  await button("Start the project").click();
  await page.fill("#text", solid("0, 1, 0"));
  await turns(page, "green");
  const answered = page.waitForResponse("**/sketch");
  await held[0].continue();
  await (await answered).finished();
  await sleep(500);
  const { mean } = await picture(page);
  assert.ok(mean[1] > 1.5 * Math.max(mean[0], mean[2]), `${mean}`);
});
