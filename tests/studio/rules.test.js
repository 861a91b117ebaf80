// Rules, made and tried with no text editor.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { enter, launch, open, picture, project, turns, until } from "./support.js";

const browser = await launch();
after(() => browser.close());

const solids = ["red", "blue"].map((color) => `{ effect = "solid", controls = { color = "${color}" } }`);

async function begin(t, settings) {
  const studio = await open(t, browser, project(`${settings}\nshow = [${solids}]`), { timezoneId: "Europe/Oslo" });
  await studio.page.click("#tab-rules");
  return {
    ...studio,
    holds: (pattern) => until(() => pattern.test(studio.read("glowgate.toml"))),
    reads: (sentence) => studio.button(sentence).waitFor(),
  };
}

async function goesDark(page) {
  const isDark = ([red, , blue]) => Math.abs(red - blue) < 1;
  await until(async () => isDark((await picture(page)).mean));
}

test("timed rules are made, read as sentences, and are drawn as a day whose hours can be tried", async (t) => {
  const { page, button, holds, reads, run } = await begin(t, "");
  await button("+ At a time").click();
  await reads("At 23:00, switch off.");
  await holds(/time_zone = "Europe\/Oslo"[^]*rtc = true/);

  await button("+ At a time").click();
  await enter(page, "#rule-1-at", "sunset");
  await page.locator("#rule-list .error", { hasText: "under Settings, give" }).waitFor();
  await enter(page, "#rule-1-at", "18:00");
  await page.selectOption("#rule-1-do-0", "show");
  await page.selectOption("#rule-1-do-0-show", { index: 1 });
  await enter(page, "#show-1-name", "Evening");
  await page.click("#rule-1-sun");
  await reads("At 18:00 on Mon, Tue, Wed, Thu, Fri and Sat, play Evening.");
  await holds(/"sat"\]/);
  assert.match(run("check", "--date", "2027-06-21T12:00:00"), /Mon 2027-06-21 18:00 {2}show Evening/);

  await page.fill("#agenda-day", "2027-06-21");
  await page.locator("#agenda-words", { hasText: "Off at first, on at 18:00, off at 23:00." }).waitFor();
  await button("Try 20:00").click();
  await turns(page, "blue");
  await button("Try 09:00").click();
  await goesDark(page);
  await page.click("#rule-1-try");
  await turns(page, "blue");
});

test("a pin, a key and a held button are tried with a click", async (t) => {
  const { page, button, holds, reads } = await begin(t, "fade_seconds = 0");
  await button("+ Sensor or switch").click();
  await page.selectOption("#rule-0-do-0", "next");
  await reads("When pin 26 goes low, play the next show.");
  await page.click("#rule-0-try");
  await turns(page, "blue");

  await button("+ Remote's key").click();
  await enter(page, "#rule-1-ir", "0x16");
  await holds(/ir = true[^]*ir = (0x16|22)/);
  await reads("When the remote's key 0x16 is pressed, switch on or off.");
  await turns(page, "red");
  await page.click("#rule-1-try");
  await goesDark(page);

  await page.click("#rule-1-remove");
  await button("+ Button").click();
  await reads("When the pattern button is held, switch off.");
  await turns(page, "red");
  await page.click("#rule-1-try");
  await goesDark(page);
});
