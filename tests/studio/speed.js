// Measures the page with four layers on 32 × 32: the frames that it draws, and the time from a keystroke to the lights.

import { launch, open, solid } from "./support.js";

const [MIN_FPS, MAX_DELAY_MS, WATCHED_MS, KEYSTROKES] = [55, 100, 5000, 21];
const layers = [
  '{ effect = "plasma", opacity = 0.2 }',
  '{ effect = "fire", blend = "add", opacity = 0.2 }',
  '{ effect = "twinkle", blend = "screen", opacity = 0.2 }',
  '{ effect = "a.js", opacity = 0.8 }',
];
const files = {
  "glowgate.toml": `design = "pixel"\nleds = 1024\nwidth = 32\nshow = { layer = [${layers.join()}] }\n`,
  "a.js": `${solid("1 - blue, 0, blue")}var blue = 0`,
};

const [browser, endings] = [await launch(), []];
const { page } = await open({ after: (ending) => endings.push(ending) }, browser, files);
await page.locator("#profile").waitFor();
await page.evaluate(async () => {
  const { playerEvents, view } = await import("./player.js");
  const seen = (window.seen = { frames: 0, delays: [] });
  let [pressedAt, wasBlue] = [0, false];
  addEventListener("keydown", (event) => (pressedAt = event.timeStamp), { capture: true });
  playerEvents.addEventListener("frame", () => {
    const { colors } = view();
    seen.frames += 1;
    if (colors[2] > colors[0] !== wasBlue) seen.delays.push(performance.now() - pressedAt);
    wasBlue = colors[2] > colors[0];
  });
});
await page.waitForTimeout(WATCHED_MS);
const fps = (1000 * (await page.evaluate(() => window.seen.frames))) / WATCHED_MS;
await page.press("#text", "Control+End");
for (let stroke = 1; stroke <= KEYSTROKES; stroke++) {
  await page.keyboard.press("Shift+ArrowLeft");
  await page.keyboard.press(String(stroke % 2));
  await page.waitForFunction((count) => window.seen.delays.length >= count, stroke);
  await page.waitForTimeout(200);
}
const delays = (await page.evaluate(() => window.seen.delays)).toSorted((a, b) => a - b);
const median = delays[delays.length >> 1];
console.log(
  `${fps.toFixed(1)} frames a second; a keystroke shows in ${median.toFixed(0)} ms, and at worst ${delays.at(-1).toFixed(0)}`,
);
await endings[0]();
await browser.close();
process.exitCode = fps >= MIN_FPS && median <= MAX_DELAY_MS ? 0 : 1;
