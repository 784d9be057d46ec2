// Usage: browse.js REPORT SCREENSHOT_PREFIX
// Uses a report by keyboard in headless Chromium, and prints what it saw as JSON.
"use strict";

const { pathToFileURL } = require("node:url");
const { chromium } = require("../../build/npm/node_modules/playwright-core");

async function main() {
  const [report, screenshots] = process.argv.slice(2);
  const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
  const page = await browser.newPage({ viewport: { width: 1366, height: 680 } });
  const seen = { problems: [], requests: 0 };
  page.on("pageerror", (error) => seen.problems.push(error.message));
  page.on("console", (message) => seen.problems.push(message.text()));
  page.on("dialog", (dialog) => seen.problems.push(dialog.message()));
  page.on("request", () => seen.requests++);
  const shown = () => page.locator(".finding:visible").count();
  const press = async (selector, key) => {
    await page.locator(selector).first().focus();
    await page.keyboard.press(key);
  };

  const start = performance.now();
  await page.goto(pathToFileURL(report).href);
  await page.screenshot({ path: `${screenshots}-top.png` });
  seen.secondsToOpen = (performance.now() - start) / 1000;
  seen.verdict = await page.locator(".verdict").innerText();
  seen.overview = await page.locator("#overview").innerText();
  seen.groups = await page.locator(".group").evaluateAll((all) => all.map((one) => one.id));
  await page.locator(".group").evaluateAll((all) => all.forEach((one) => (one.open = true)));
  seen.text = await page.locator("#findings").textContent();
  seen.injected = await page.locator("img, i").count();
  seen.models = await page.locator("#models details").evaluateAll((all) => all.map((one) => one.dataset.model));
  seen.all = await shown();

  await press("input[value=error]", "Space");
  seen.withoutErrors = await shown();
  await press("input[value=error]", "Space");
  for (const filter of ["rule", "model"]) {
    await press(`select[name=${filter}]`, "ArrowDown");
    seen[filter] = [await page.inputValue(`select[name=${filter}]`), await shown()];
    await press(`select[name=${filter}]`, "ArrowUp");
  }

  await press("#copy", "Enter");
  seen.message = await page.inputValue("#message");
  await page.locator("#search").fill(await page.locator(".pins tr:has(a) td + td").first().textContent());
  seen.answer = await page.locator("#answer").innerText();
  await page.screenshot({ path: `${screenshots}-pin.png` });

  await press(".finding a[href^='#m']:text('see the model')", "Enter");
  seen.plot = await page.locator("details:target").innerText();
  const plot = page.locator("details:target figure").first();
  if (await plot.count()) {
    await plot.locator("svg").click();
    seen.readout = await plot.locator("output").innerText();
    seen.isZoomed = (await plot.locator("svg").getAttribute("viewBox")) !== "0 0 800 480";
  }
  await page.screenshot({ path: `${screenshots}-plots.png` });
  await page.pdf({ path: `${screenshots}.pdf` });
  await browser.close();
  console.log(JSON.stringify(seen));
}

main();
