// Takes the manual's pictures of the studio and of `serve`. `make pictures` runs it.

import { readFileSync } from "node:fs";
import { PHONE, launch, open } from "./support.js";

const inProject = (path) => new URL(`../../${path}`, import.meta.url).pathname;
const layers = [
  '{ effect = "plasma.js", segment = "sky", opacity = 0.5 }',
  '{ effect = "fire", segment = "ground", blend = "add" }',
  '{ text = "Hello!", segment = "banner", controls = { speed = 0 } }',
];
const others = ["aurora", "fireworks"].map((name) => `[[show]]\neffect = "${name}"\nseconds = 60\n`).join("");
const files = {
  "glowgate.toml": `design = "pixel"\nleds = 800\nwidth = 40\ncurrent_limit_ma = 4000\ntransition = "dissolve"\nshuffle = true
[segments]\nsky = { height = 14 }\nground = { y = 10 }\nbanner = { y = 2, height = 10 }
[[show]]\nseconds = "5min"\nlayer = [${layers.join()}]\n${others}`,
  "plasma.js": readFileSync(inProject("patterns/pixel/plasma.js")),
};

const [browser, endings] = [await launch(), []];
const opened = async (own, options) =>
  (await open({ after: (ending) => endings.push(ending) }, browser, own, options)).page;
let page = await opened(files);
async function shoot(name) {
  await page.waitForTimeout(6000);
  await page.screenshot({ path: inProject(`docs/images/${name}.jpg`), quality: 85 });
}

await page.click("#name-layer-1");
await page.click("#tab-gallery");
await shoot("studio-gallery");
await page.click("#name-layer-0");
await page.click("#tab-code");
await page.locator("#painted .built-in", { hasText: "wave" }).first().click({ force: true });
await shoot("studio");
await endings.pop()();

page = await opened({ "glowgate.toml": readFileSync(inProject("patterns/recipes/roofline.toml")) });
await page.click("#tab-rules");
await page.fill("#agenda-day", "2027-12-24");
await page.click("#rule-1");
await page.getByLabel("Try 19:00").click();
await shoot("studio-rules");
await endings.pop()();

const effects = ["fire", "aurora", "breathe", "rainbow", "ocean", "fireworks"].map((name) => `{ effect = "${name}" }`);
const porch = `design = "pixel"\nleds = 512\nwidth = 32\ntime_zone = "UTC"\nshow = [${effects}]
rule = { at = "23:59", do = "off" }`;
page = await opened(
  { "porch.toml": porch },
  { ...PHONE, deviceScaleFactor: 1, command: ["serve", "--virtual", "porch.toml"] },
);
await page.getByText("breathe").tap();
await page.locator("#level").tap({ position: { x: 200, y: 30 } });
await shoot("phone");
await endings.pop()();
await browser.close();
