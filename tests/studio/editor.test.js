// The code editor.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, open, solid, until } from "./support.js";

const browser = await launch();
after(() => browser.close());

const FILES = {
  "glowgate.toml": 'design = "pixel"\nshow = [{ effect = "a.js" }, { effect = "b.js" }]\n',
  "a.js": "",
  "b.js": solid("0, 1, 0"),
};

test("it indents, pairs brackets, completes, finds, and keeps an undo for each file", async (t) => {
  const { page, button } = await open(t, browser, FILES);
  const holds = (text) => until(async () => (await page.inputValue("#text")) === text);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.click("#text");
  await page.keyboard.type("function f() {\nif (1) { // }\ntrian");
  await page.getByRole("option", { name: "triangle" }).waitFor();
  await page.keyboard.type("\n(0)\n}\n}");
  const typed = "function f() {\n  if (1) { // }\n    triangle(0)\n  }\n}";
  await holds(typed);
  await page.locator("#painted > :first-child .is-paired", { hasText: "{" }).waitFor();
  await press("Control+a", "Tab");
  await holds(typed.replace(/^/gm, "  "));
  await press("Shift+Tab");
  await holds(typed);

  await press("Control+f");
  await page.keyboard.type("(");
  await page.locator("#find-count", { hasText: "3 found" }).waitFor();
  await page.fill("#find-text", "triangle");
  await page.fill("#replace-text", "wave");
  await button("Replace all").click();
  await holds(typed.replace("triangle", "wave"));

  await page.selectOption("#open-file", "b.js");
  await page.press("#text", "Control+z");
  await holds(FILES["b.js"]);
  await page.selectOption("#open-file", "a.js");
  await page.press("#text", "Control+z");
  await holds(typed);
  await press("Control+Shift+z");
  await holds(typed.replace("triangle", "wave"));
  await press("ArrowLeft", "Escape", "Tab");
  assert.notEqual(await page.evaluate(() => document.activeElement.id), "text");

  await page.fill("#text", `// ${"long ".repeat(100)}`);
  await page.$eval("#editor", (editor) => editor.scrollTo(900, 0));
  const { x, y } = await page.locator("#editor").boundingBox();
  const isOnNumber = (at) => document.elementFromPoint(...at) === document.querySelector("#painted > div");
  assert.ok(await page.evaluate(isOnNumber, [x + 30, y + 20]));
});

test("a question about a change from outside takes no keystroke", async (t) => {
  const { page, button, read, write } = await open(t, browser, FILES);
  await page.click("#text");
  await page.keyboard.type("// one");
  write("a.js", "// theirs");
  await button("Keep both").waitFor();
  await page.keyboard.type(" two\n");
  assert.equal(await page.inputValue("#text"), "// one two\n");
  assert.equal(read("a.js"), "// theirs");
  await button("Keep mine").click();
  await until(() => read("a.js") === "// one two\n");
});
