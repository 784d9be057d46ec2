// Usage: browse.js REPORT SCREENSHOT_PREFIX
// Uses a report by keyboard in headless Chromium, and prints what it saw as JSON.
"use strict";

const { pathToFileURL } = require("node:url");
const { chromium } = require("../../build/npm/node_modules/playwright-core");

/** Jenkins serves a build's files under this policy. The request is answered here, not sent. */
async function lookWithoutScriptsOrStyles(browser, report, screenshots) {
  const policy = "sandbox; default-src 'none'; img-src 'self'; style-src 'self'";
  const page = await browser.newPage({ viewport: { width: 1366, height: 680 } });
  const headers = { "Content-Security-Policy": policy, "Content-Type": "text/html" };
  await page.route("**", (route) => route.fulfill({ path: report, headers }));
  await page.goto("http://jenkins.invalid/report.html");
  await page.locator(".group:not([open]) > summary").first().click();
  await page.screenshot({ path: `${screenshots}-restricted.png` });
  return page.evaluate(() => ({
    isStyled: getComputedStyle(document.body).maxWidth !== "none",
    fills: [...new Set([...document.querySelectorAll("svg path")].map((path) => getComputedStyle(path).fill))],
    deadControls: [...document.querySelectorAll("input, button, select")].filter((one) => one.offsetParent).length,
  }));
}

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
  seen.signal = await page.locator(".pins tr:has(a) td + td").first().textContent();
  await page.locator("#search").fill(seen.signal);
  seen.answer = await page.locator("#answer").innerText();
  await page.screenshot({ path: `${screenshots}-pin.png` });

  await press(".finding a[href^='#m']:text('see the model')", "Enter");
  seen.plot = await page.locator("details:target").innerText();
  const plot = page.locator("details:target figure").first();
  if (await plot.count()) {
    await plot.locator("svg").click();
    seen.readout = await plot.locator("output").innerText();
    seen.isZoomed = await plot.locator("svg.is-zoomed").isVisible();
  }
  await page.screenshot({ path: `${screenshots}-plots.png` });
  seen.history = [];
  await press("nav a", "Enter");
  for (const move of ["goBack", "goForward"]) {
    await page[move]();
    seen.history.push(await page.locator(":target").evaluate((target) => target.dataset.model ?? target.id));
  }
  await page.pdf({ path: `${screenshots}.pdf` });
  seen.restricted = await lookWithoutScriptsOrStyles(browser, report, screenshots);
  await browser.close();
  console.log(JSON.stringify(seen));
}

main();
