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

export const launch = () =>
  chromium.launch({
    executablePath: process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim(),
    args: ["--disable-gpu", "--disable-quic"],
  });

export async function serve(folder, env = {}) {
  const options = { cwd: folder, env: { ...process.env, ...env }, stdio: ["ignore", "pipe", "ignore"] };
  const server = spawn(process.env.GLOWGATE, ["studio", "--no-open"], options);
  const [address] = await once(createInterface(server.stdout), "line");
  return { address, stop: () => server.kill() && once(server, "exit") };
}

/** Fails the test if the page throws, or asks for anything but its own server. */
export async function open(test, browser, files, { env, ...options } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "studio-"));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  Object.entries(files).forEach(([name, text]) => write(name, text));
  const server = await serve(folder, env);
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
    button: (name) => page.getByRole("button", { name, exact: true }),
  };
}

export async function until(holds) {
  for (const began = Date.now(); !(await holds()); await sleep(50)) {
    assert.ok(Date.now() - began < TIMEOUT_MS, `this never held: ${holds}`);
  }
}

/** The mean red, green and blue of a canvas, and a number that changes with any pixel. */
export const picture = (page, selector = "#lights") =>
  page.$eval(selector, (canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const sums = [0, 0, 0, 0];
    let hash = 0;
    for (let at = 0; at < data.length; at++)
      [sums[at % 4], hash] = [sums[at % 4] + data[at], (hash * 31 + data[at]) | 0];
    return { mean: sums.slice(0, 3).map((sum) => (4 * sum) / data.length), hash };
  });

export const turns = (page, color) =>
  until(async () => {
    const { mean } = await picture(page);
    const own = ["red", "green", "blue"].indexOf(color);
    return mean.every((other, channel) => channel === own || mean[own] > 1.5 * other + 1);
  });

export async function moves(page, selector) {
  const seen = new Set();
  await until(async () => seen.add((await picture(page, selector)).hash).size > 3);
}

export async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([own, numbers]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(numbers)], own));
      return transfer;
    },
    [name, [...Buffer.from(bytes)]],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}
