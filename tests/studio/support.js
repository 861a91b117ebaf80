// Starts the studio in a scratch folder, and opens it in Chromium. GLOWGATE names the program.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const TIMEOUT_MS = Number(process.env.TIMEOUT_MS ?? 60_000);

export const PHONE = { viewport: { width: 390, height: 760 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

export const launch = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });

export async function serve(folder, env = {}, command = ["studio", "--no-open"]) {
  const options = {
    cwd: folder,
    env: { ...process.env, XDG_DATA_HOME: join(folder, ".data"), ...env },
    stdio: ["ignore", "pipe", "ignore"],
  };
  const server = spawn(process.env.GLOWGATE, command, options);
  const [address] = await once(createInterface(server.stdout), "line");
  return { address, stop: () => server.kill() && once(server, "exit") };
}

/** Fails the test if the page throws, or asks for anything but its own server. */
export async function open(test, browser, files, { env, command, ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "studio-"));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  Object.entries(files).forEach(([name, text]) => write(name, text));
  const server = await serve(folder, env, command);
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  const [page, faults] = [await context.newPage(), []];
  page.setDefaultTimeout(TIMEOUT_MS);
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("request", (request) => /^(blob:)?http:\/\/127\.0\.0\.1:/.test(request.url()) || faults.push(request.url()));
  test.after(async () => {
    await context.close();
    await server.stop();
    rmSync(folder, { recursive: true });
    assert.deepEqual(faults, []);
  });
  await page.goto(server.address);
  return {
    page,
    server,
    folder,
    write,
    read: (name) => readFileSync(join(folder, name), "utf8"),
    run: (...words) => execFileSync(process.env.GLOWGATE, words, { cwd: folder, stdio: "pipe" }).toString(),
    button: (name, within = "body") => page.locator(within).getByRole("button", { name, exact: true }),
  };
}

export async function until(holds) {
  for (const began = Date.now(); !(await holds()); await sleep(50)) {
    assert.ok(Date.now() - began < TIMEOUT_MS, `this never held: ${holds}`);
  }
}

/** The mean red, green and blue of a canvas, or of a `part` of its width, and a number that changes with any pixel. */
export const picture = (page, selector = "#lights", part = [0, 1]) =>
  page.$eval(
    selector,
    (canvas, [from, to]) => {
      const { data } = canvas
        .getContext("2d")
        .getImageData(from * canvas.width, 0, (to - from) * canvas.width, canvas.height);
      const sums = [0, 0, 0, 0];
      let hash = 0;
      for (let at = 0; at < data.length; at++)
        [sums[at % 4], hash] = [sums[at % 4] + data[at], (hash * 31 + data[at]) | 0];
      return { mean: sums.slice(0, 3).map((sum) => (4 * sum) / data.length), hash };
    },
    part,
  );

export const turns = (page, color, part) =>
  until(async () => {
    const { mean } = await picture(page, "#lights", part);
    const own = ["red", "green", "blue"].indexOf(color);
    return mean.every((other, channel) => channel === own || mean[own] > 1.5 * other + 1);
  });

export async function moves(page, selector) {
  const seen = new Set();
  await until(async () => seen.add((await picture(page, selector)).hash).size > 3);
}

export async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([own, encoded]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(encoded), (letter) => letter.charCodeAt(0))], own));
      return transfer;
    },
    [name, Buffer.from(bytes).toString("base64")],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

export const solid = (rgb) => `export function render(index) { rgb(${rgb}) }\n`;

/** The names in the playlist, or in another list of rows. */
export const names = (page, list = "#playlist") =>
  page.$$eval(`${list} .name`, (buttons) => buttons.map((button) => button.ariaLabel).join());

export async function enter(page, selector, text) {
  await page.fill(selector, text);
  await page.press(selector, "Enter");
}

/** Tries a built-in effect, and adds it with one of the gallery's buttons. */
export async function addFromGallery(page, name, button = "#add-show") {
  await page.click("#tab-gallery");
  await page.fill("#gallery-search", name);
  await page.click(`#try-${name}`);
  await page.locator(`#try-${name}[aria-pressed=true]`).waitFor();
  await page.click(button);
  await page.locator("#layers [aria-current=true]", { hasText: name }).waitFor();
}

/** Drags over the lights, between two points that are given as parts of their width and height, and names that. */
export async function markSegment(page, name, from, to) {
  const { x, y, width, height } = await page.locator("#marks.is-active").boundingBox();
  await page.mouse.move(x + from[0] * width, y + from[1] * height);
  await page.mouse.down();
  await page.mouse.move(x + to[0] * width, y + to[1] * height, { steps: 2 });
  await page.mouse.up();
  await enter(page, "#segment-name", name);
  await page.getByLabel(`Name of ${name}`).waitFor();
}

/** A WAV file of drums, with a hit on each beat. */
export function drums(bpm, seconds) {
  const [hz, beat] = [16_000, 60 / bpm];
  const hit = (since, tone, fall) => Math.sin(2 * Math.PI * tone * since) * Math.exp(-since * fall);
  const sample = (time) => 20_000 * hit(time % beat, 90, 14) + 8000 * hit(time % beat, 1500, 40);
  const samples = Buffer.from(Int16Array.from({ length: hz * seconds }, (_, at) => sample(at / hz)).buffer);
  const words = (...numbers) => Buffer.from(Uint32Array.from(numbers).buffer);
  const format = words(16, 0x0001_0001, hz, 2 * hz, 0x0010_0002);
  const parts = ["RIFF", words(36 + samples.length), "WAVEfmt ", format, "data", words(samples.length), samples];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

/** Builds, and checks that the download is what the command line builds from the saved files. */
export async function buildsBitstream({ page, button, run, folder, read, write }) {
  // These give it the logic of the library's fullest pixel, so that one route serves every test.
  const inputs = 'remember = true\nmicrophone = true\naccelerometer = true\nknob = "brightness"\n';
  const rest = read("glowgate.toml").replace(/^(remember = .*|\[pins\].*)$/gm, "");
  write("glowgate.toml", `${inputs}pins.gpio = [44, 45, 46, 47]\n${rest}`);
  // With no graphics card, moving lights would take half a core from the FPGA tools.
  await page.click("#tab-code");
  await page.click("#pause");
  await button("Build").click();
  await page.locator("#job-title", { hasText: /^Built|failed/ }).waitFor({ timeout: 1_200_000 });
  await page.locator("#download").waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  run("build", "--out", "again");
  assert.equal(download.suggestedFilename(), "top.bin");
  assert.ok(readFileSync(await download.path()).equals(readFileSync(join(folder, "again/top.bin"))));
}

export const project = (text) => ({ "glowgate.toml": `design = "pixel"\n${text}\n` });

/** Whether all of an element is on the screen, and not under another. */
export const isInSight = (page, selector) =>
  page.$eval(selector, (element) => {
    const { x, width, top, bottom } = element.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => element.contains(document.elementFromPoint(x + width / 2, y)));
  });

/** One green pixel. */
export const GIF = Buffer.from("4749463839610100010080000000ff000000002c00000000010001000002024401003b", "hex");
