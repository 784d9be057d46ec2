// Usage: use_page.js PAGE SCREENSHOT_FOLDER STEPS_AS_JSON
// Uses the web page offline in headless Chromium, and prints what each step led to as JSON.
"use strict";

const { appendFileSync, readFileSync } = require("node:fs");
const { pathToFileURL } = require("node:url");
const { chromium } = require("../../build/npm/node_modules/playwright-core");

/** Presses a button by keyboard, and waits for the event that it causes. */
async function press(page, name, event) {
  const caused = event && page.waitForEvent(event);
  await page.getByRole("button", { name, exact: true }).focus();
  await page.keyboard.press("Enter");
  return caused;
}

async function drop(page, files) {
  const browser = await page.context().newCDPSession(page);
  const box = await page.locator("#drop").boundingBox();
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await browser.send("Input.dispatchDragEvent", { type, x: box.x + 9, y: box.y + 9, data });
  }
}

async function act(page, step) {
  const more = page.locator("#more");
  const isFolded = await more.isVisible();
  if (isFolded) await more.click();
  await page.evaluate(() => (document.getElementById("status").textContent = ""));
  if (step.append) appendFileSync(step.append[0], step.append[1]);
  if (step.files) await (await press(page, step.button, "filechooser")).setFiles(step.files);
  else if (step.button) await press(page, step.button);
  else if (step.drop) await drop(page, step.drop);
  else if (step.rate) await page.fill("#rate", step.rate).then(() => page.keyboard.press("Enter"));
  else await page.selectOption("#quality", step.quality);
  // Until the new choice is taken, the status is still that of the file which had changed.
  if (step.files) await page.locator("#problems", { hasText: "changed on disk" }).waitFor({ state: "hidden" });
  await page.locator("#status").filter({ hasText: /^(Report on|Could not)/ }).waitFor();
  if (isFolded) await more.click();
}

async function look(page, step) {
  const seen = { problems: await page.locator("#problems").textContent() };
  if (await page.locator("#report").isHidden()) return seen;
  const report = page.frameLocator("#report");
  seen.verdict = await report.locator(".verdict").innerText();
  await report.locator(".verdict").click({ trial: true }); // it has been drawn, and is not covered
  seen.injected = (await page.locator("img, i").count()) + (await report.locator("img, i").count());
  seen.findings = await report.locator("#findings").textContent();
  if (step.follow) {
    await report.locator(".group summary").first().click();
    await report.locator(".finding mark").first().waitFor();
    await report.getByRole("link", { name: step.follow }).first().click();
    seen.isPlotInView = await report.locator("details:target figure").first().evaluate((figure) => {
      return figure.getBoundingClientRect().top < innerHeight;
    });
    await page.evaluate(() => history.back());
    seen.afterBack = await report.locator("html").evaluate(async () => {
      while (location.hash) await new Promise(requestAnimationFrame);
      return document.querySelector(".group").open;
    });
  }
  if (step.search) {
    await report.locator("#search").fill(step.search);
    seen.answer = await report.locator("#answer").innerText();
  }
  for (const format of step.save ?? []) {
    const download = await press(page, `Save as ${format}`, "download");
    seen[format] = readFileSync(await download.path(), "utf8");
  }
  const overflows = (root) => root.scrollWidth > root.clientWidth;
  seen.overflows =
    (await page.locator("html").evaluate(overflows)) || (await report.locator("html").evaluate(overflows));
  seen.pageScrolls = await page.locator("html").evaluate((root) => root.scrollHeight > root.clientHeight);
  return seen;
}

async function main() {
  const [path, screenshots, steps] = process.argv.slice(2);
  const browser = await chromium.launch({ executablePath: "/usr/bin/chromium" });
  const context = await browser.newContext({ offline: true, viewport: { width: 1200, height: 860 } });
  const page = await context.newPage();
  const seen = { errors: [], requests: [], steps: [] };
  page.setDefaultTimeout(60000);
  page.on("pageerror", (error) => seen.errors.push(error.message));
  page.on("console", (message) => seen.errors.push(message.text()));
  page.on("dialog", (dialog) => seen.errors.push(dialog.message()));
  context.on("request", (request) => seen.requests.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  await page.screenshot({ path: `${screenshots}/page-empty.png` });
  for (const step of JSON.parse(steps)) {
    await page.emulateMedia({ colorScheme: step.scheme ?? "light" });
    await page.setViewportSize({ width: step.width ?? 1366, height: 680 });
    await act(page, step);
    seen.steps.push(await look(page, step));
    if (step.shot) await page.screenshot({ path: `${screenshots}/page-${step.shot}.png` });
  }
  await browser.close();
  console.log(JSON.stringify(seen));
}

main();
