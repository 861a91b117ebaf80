// Takes the manual's pictures of the studio. `make pictures` runs it.

import { readFileSync } from "node:fs";
import { launch, open } from "./support.js";

const inProject = (path) => new URL(`../../${path}`, import.meta.url).pathname;
const shows = ["plasma.js", "aurora", "fire"].map((name) => `[[show]]\neffect = "${name}"\nseconds = 60\n`).join("");
const files = {
  "glowgate.toml": `design = "pixel"\nleds = 384\nwidth = 24\n${shows}[[show]]\ntext = "Hello!"\n`,
  "plasma.js": readFileSync(inProject("patterns/pixel/plasma.js")),
};

const [browser, endings] = [await launch(), []];
const { page } = await open({ after: (ending) => endings.push(ending) }, browser, files);
async function shoot(name) {
  await page.waitForTimeout(5000);
  await page.screenshot({ path: inProject(`docs/images/${name}.jpg`), quality: 85 });
}

await page.fill("#control-detail", "0.3");
await page.fill("#control-speed", "0.6");
await page.click("#save");
await page.locator("#painted .built-in", { hasText: "hsv" }).click({ force: true });
await shoot("studio");
await page.click("#name-show-1");
await page.click("#tab-gallery");
await shoot("studio-gallery");
await endings[0]();
await browser.close();
