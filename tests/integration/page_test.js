// Usage: node --test page_test.js
// Uses the web page and saved reports through their controls, in headless Chromium and Firefox.
"use strict";

const assert = require("node:assert/strict");
const { execFileSync, spawnSync } = require("node:child_process");
const fs = require("node:fs");
const { tmpdir } = require("node:os");
const { join, resolve } = require("node:path");
const { after, before, test } = require("node:test");
const { pathToFileURL } = require("node:url");
const { chromium } = require("../../build/npm/node_modules/playwright-core");
const puppeteer = require("../../build/npm/node_modules/puppeteer-core");

const BUILD = resolve(__dirname, "../../build");
const CORPUS = resolve(__dirname, "../../corpus");
const PAGE = pathToFileURL(process.env.PAGE ?? join(BUILD, "release/ibislint.html")).href;
const SCREENSHOTS = join(BUILD, "screenshots");
const CMOS = fs.readFileSync(join(CORPUS, "clean/cmos.ibs"), "utf8");
const DEMO = fs.readFileSync(join(BUILD, "demo.ibs"), "utf8");

let browser;
before(async () => (browser = await chromium.launch({ executablePath: "/usr/bin/chromium" })));
after(() => browser.close());

const named = (name, text = CMOS) => text.replace(/\[File Name\].*/, `[File Name] ${name}`);

/** A browser tab, a folder for the test's files, and the things that a user does with them. */
class User {
  constructor(page, folder) {
    Object.assign(this, { page, folder, report: page.frameLocator("#report") });
  }

  write(path, text) {
    const whole = join(this.folder, path);
    fs.mkdirSync(resolve(whole, ".."), { recursive: true });
    fs.writeFileSync(whole, text);
    return whole;
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Waits until the check that the action starts is over. */
  async checked(action) {
    await this.page.evaluate(() => (document.getElementById("status").textContent = ""));
    await action();
    await this.page.locator("#status", { hasText: /^(Report on|Could not)/ }).waitFor();
  }

  async drop(files, target = "#drop") {
    const session = await this.page.context().newCDPSession(this.page);
    const { x, y } = await this.page.locator(target).boundingBox();
    const data = { items: [], files, dragOperationsMask: 1 };
    await this.checked(async () => {
      for (const type of ["dragEnter", "dragOver", "drop"]) await session.send("Input.dispatchDragEvent", { type, x: x + 9, y: y + 9, data });
    });
  }

  async chooser(name) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button(name).click()]);
    return chooser;
  }

  async choose(name, files) {
    const chooser = await this.chooser(name);
    await this.checked(() => chooser.setFiles(files));
  }

  /** Gives the path of the file in the download folder. */
  async save(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(name).click()]);
    const path = join(this.folder, "downloads", download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  text(selector) {
    return this.report.locator(selector).first().innerText();
  }

  /** Opens a report that the program has saved, in the place of the page. */
  async open(...words) {
    const path = join(this.folder, "report.html");
    spawnSync(join(BUILD, "ibislint"), ["--format", "html", "-o", path, ...words], { cwd: this.folder });
    await this.page.goto(pathToFileURL(path).href);
    this.report = this.page;
  }

  async printed() {
    const path = join(this.folder, "printed.pdf");
    await this.page.pdf({ path });
    return execFileSync("pdftotext", [path, "-"], { encoding: "utf8" });
  }
}

function scenario(name, steps) {
  test(name, async () => {
    const folder = fs.mkdtempSync(join(tmpdir(), "page-"));
    const page = await browser.newPage({ viewport: { width: 1366, height: 800 } });
    const errors = [];
    page.setDefaultTimeout(20000);
    page.on("pageerror", (error) => errors.push(error.message));
    try {
      await page.goto(PAGE);
      await steps(new User(page, folder), page);
      assert.deepEqual(errors, []);
    } finally {
      await page.close();
      fs.rmSync(folder, { recursive: true });
    }
  });
}

const WITH_BUS = named("bus.ibs")
  .replace(/^3 {2}S3.*\n/m, "$&4 DQ0 any\n5 DQ1 any\n6 DQ2 any\n7 DQS spare\n8 DQ10 in_buf\n")
  .replace(/^\[Model\] io_buf/m, "[Model Selector] any\nio_buf drives\nin_buf listens\n[Model Selector] spare\nNC off\nio_buf on\n$&");

// Never a wrong impression

scenario("a search shows the findings on the pin itself and in its submodels", async (user) => {
  await user.drop([user.write("demo.ibs", DEMO), join(CORPUS, "faulty/consistency.ibs")]);
  await user.report.locator("#search").fill("S3");
  assert.match(await user.text("#answer"), /in_bfu/);
  await user.report.locator("#search").fill("S1");
  assert.match(await user.text("#answer"), /termination_to_ground/);
});

scenario("checking a dropped folder again finds it as it is now", async (user) => {
  user.write("kit/cmos.ibs", CMOS);
  await user.drop([join(user.folder, "kit")]);
  assert.match(await user.text(".verdict"), /Passed/);
  user.write("kit/demo.ibs", DEMO);
  await user.checked(() => user.button("Check again").click());
  assert.match(await user.text(".verdict"), /Failed/);
});

scenario("a chosen folder is asked for again, and its old verdict goes", async (user, page) => {
  user.write("kit/cmos.ibs", CMOS);
  await user.choose("Choose a folder", join(user.folder, "kit"));
  user.write("kit/demo.ibs", DEMO);
  const chooser = await user.chooser("Check again");
  assert.ok(await page.locator("#report").isHidden());
  await user.checked(() => chooser.setFiles(join(user.folder, "kit")));
  assert.match(await user.text(".verdict"), /Failed/);
});

scenario("files with other names are checked, or named as not checked", async (user) => {
  const model = user.write("cmos.ibs", CMOS);
  await user.drop([model, user.write("more.7z", "7z\xbc\xaf\x27\x1c")]);
  assert.doesNotMatch(await user.text(".verdict"), /Passed/);
  await user.drop([model, user.write("demo.txt", DEMO), user.write("notes.pdf", "%PDF-1.7")]);
  assert.match(await user.text("#verdicts"), /demo\.txt.*failed/s);
  assert.match(await user.text("#coverage"), /Not checked.*notes\.pdf/);
});

scenario("settings, unused tables and what a zip hides are named beside the verdict, also when saved", async (user) => {
  user.write("kit/demo.ibs", DEMO);
  user.write("kit/.ibislintrc", "fail-on = never\n");
  user.write("kit/limits.csv", "model,quantty\n");
  await user.drop([join(user.folder, "kit")]);
  assert.match(fs.readFileSync(await user.save("Save as HTML"), "utf8"), /settings in kit\/\.ibislintrc apply.*Not used: kit\/limits\.csv/);
  for (const name of ["cmos.ibs", "more.txt", "README.txt", "pins.csv"]) user.write(name, CMOS);
  execFileSync("zip", ["-q", "all.zip", "cmos.ibs", "more.txt", "README.txt", "pins.csv"], { cwd: user.folder });
  await user.drop([join(user.folder, "all.zip")]);
  assert.match(await user.text("#coverage"), /inside a zip: more\.txt, pins\.csv\./);
});

scenario("a zip in a folder is checked", async (user) => {
  user.write("kit/cmos.ibs", CMOS);
  execFileSync("zip", ["-qj", join(user.folder, "kit/more.zip"), user.write("demo.ibs", DEMO)]);
  await user.drop([join(user.folder, "kit")]);
  assert.match(await user.text("#verdicts"), /more\.zip\/demo\.ibs.*failed/s);
});

scenario("a file that a zip lacks is not asked for, and adding it breaks nothing", async (user, page) => {
  execFileSync("zip", ["-qj", join(user.folder, "kit.zip"), join(CORPUS, "clean/pkg/matrix.ibs")]);
  await user.drop([join(user.folder, "kit.zip")]);
  await user.choose("Add files", [join(CORPUS, "clean/pkg/matrix.pkg")]);
  assert.match(await user.report.locator("#findings").textContent(), /the zip lacks it/);
  assert.ok(await page.locator("#problems").isHidden() && await page.locator("#notices").isHidden());
});

scenario("a folder that was asked for again gives no verdict from its old listing", async (user, page) => {
  user.write("kit/cmos.ibs", CMOS);
  await user.choose("Choose a folder", join(user.folder, "kit"));
  await user.chooser("Check again");
  await user.checked(() => page.fill("#rate", "100M"));
  assert.ok(await page.locator("#report").isHidden());
  assert.match(await page.innerText("#problems"), /kit may have changed/);
});

scenario("the search narrows the findings, their headings and the copy, and outlasts a new rate", async (user, page) => {
  await user.drop([user.write("demo.ibs", DEMO)]);
  await user.report.locator("#search").fill("S1");
  await user.checked(() => page.fill("#rate", "100M"));
  await user.report.locator("#filters output", { hasText: "for the pins S1" }).waitFor();
  assert.doesNotMatch((await user.report.locator(".group:not([hidden]) > summary").allTextContents()).join("\n"), /clk_buf| in *$/m);
  await user.report.locator("#copy").click();
  const message = await user.report.locator("#message").inputValue();
  assert.match(message, /io_buf/);
  assert.doesNotMatch(message, /model clk_buf/);
});

scenario("Back restores the filters that a link had to clear", async (user, page) => {
  await user.open(user.write("demo.ibs", DEMO));
  await page.selectOption("[name=rule]", "pin/undefined-model");
  await page.getByRole("link", { name: "largest impact" }).click();
  assert.equal(await page.inputValue("[name=rule]"), "");
  await page.goBack();
  await page.locator("#filtered", { hasText: "only the rule pin/undefined-model" }).waitFor({ state: "attached" });
});

scenario("a loose file that is gone is named, and the page's folders are not", async (user) => {
  const earlier = [user.write("old/cmos.ibs", CMOS), user.write("old/gone.ibs", named("gone.ibs", DEMO))];
  await user.drop([user.write("new/cmos.ibs", CMOS)]);
  await user.drop(earlier, "#earlier");
  const text = await user.report.locator("main, header").allTextContents();
  assert.match(text.join(), /gone\.ibs.* is gone/);
  assert.doesNotMatch(text.join(), /\.\.\/|: 0 changes/);
});

scenario("an earlier release that changed on disk is named, and no old report is offered", async (user, page) => {
  const earlier = user.write("old/cmos.ibs", CMOS);
  await user.choose("Choose files", [user.write("cmos.ibs", CMOS)]);
  await user.choose("Files or zip", [earlier]);
  fs.appendFileSync(earlier, "| more\n");
  const chooser = await user.chooser("Check again");
  assert.equal(await chooser.element().getAttribute("id"), "old-files");
  assert.match(await page.innerText("#problems"), /cmos\.ibs has changed on disk/);
  assert.ok(await user.button("Save as HTML").isHidden());
  await user.choose("Choose files", [user.write("demo.ibs", DEMO)]);
  assert.match(fs.readFileSync(await user.save("Save as HTML"), "utf8"), /in_bfu/);
});

scenario("another model is checked by itself", async (user, page) => {
  await user.drop([user.write("demo.ibs", DEMO)]);
  await user.drop([user.write("old/demo.ibs", DEMO)], "#earlier");
  assert.match(await user.text("header"), /Compared/);
  await user.drop([join(CORPUS, "clean/lvds.ibs")]);
  assert.match(await user.text(".verdict"), /Passed/);
  assert.equal(await page.innerText("#earlier-name"), "");
  assert.match(await page.innerText("#notices"), /no longer compared with demo\.ibs/);
});

scenario("after Back, a copy has what the controls show, with corner, load and help", async (user, page) => {
  await user.open(user.write("demo.ibs", DEMO));
  await page.selectOption("[name=rule]", "dc/endpoint-mismatch");
  await page.goto("about:blank");
  await page.goBack();
  await page.click("#copy");
  const message = await page.inputValue("#message");
  assert.match(message, /min, 50 ohm to 0 V.*Help: the waveform is still rising/s);
  assert.doesNotMatch(message, /in_bfu/);
  assert.equal(await page.innerText("#copied"), "Copied 1 finding.");
});

// The answer

scenario("a search takes buses and globs, and shows a default of NC", async (user, page) => {
  await user.open(user.write("bus.ibs", WITH_BUS));
  const answerTo = async (text) => page.fill("#search", text).then(() => page.innerText("#answer"));
  assert.match(await answerTo("DQ"), /3 pins use any.*DQS, pin 7.*DQ10, pin 8/s);
  assert.doesNotMatch(await answerTo("dq[2:0]"), /DQS|DQ10/);
  assert.match(await answerTo("DQ?0"), /DQ10, pin 8/);
  assert.match(await answerTo("DQS"), /NC\s+default off.*from 20% to 80%/s);
  await page.fill("#names", "irq*");
  assert.deepEqual(await page.locator("#models tbody tr:visible td:first-child").allInnerTexts(), ["irq_buf"]);
});

scenario("the report opens with the part and the largest impact, and hides notes", async (user, page) => {
  await user.open(join(CORPUS, "faulty/extraction.ibs"));
  assert.equal(await page.innerText("h1"), "PART");
  await page.getByRole("link", { name: "largest impact" }).click();
  assert.ok(await page.locator(".finding:target").isVisible());
  const impacts = (await page.locator(".effect").first().locator(".group:has(.finding.warning) > summary").allInnerTexts())
    .map((text) => /up to ([\d.]+) (m?)V/.exec(text)).filter(Boolean).map(([, value, milli]) => value * (milli ? 1e-3 : 1));
  assert.ok(impacts.length > 1);
  assert.deepEqual(impacts, [...impacts].sort((a, b) => b - a));
  assert.equal(await page.locator(".finding.note:not([hidden])").count(), 0);
});

scenario("counts follow the filter by effect", async (user, page) => {
  await user.open(user.write("demo.ibs", DEMO));
  await page.selectOption("[name=effect]", "refusal");
  assert.match(await page.innerText("#filters"), /errors \(1\).*dc\/endpoint-mismatch \(0\).*1 of \d+ shown/s);
});

// The tables of cmos.ibs are 3 ns long, and its slowest edges take under 2 ns.
scenario("each model says whether it fits the rate", async (user, page) => {
  const model = user.write("cmos.ibs", CMOS);
  for (const [rate, expected] of [["300M", "yes"], ["400M", "yes, after trimming"], ["3G", "no"]]) {
    await user.open("--rate", rate, model);
    assert.equal(await page.innerText("#models tbody tr:first-child td:nth-child(3)"), expected);
    assert.match(await page.innerText("#rate-checked"), expected === "yes" ? /every model fit/ : /0 of 2 models fit/);
  }
});

scenario("several files open with the library's table", async (user) => {
  await user.drop([user.write("cmos.ibs", CMOS), join(CORPUS, "faulty/extraction.ibs")]);
  assert.match(await user.text("#verdicts"), /cmos\.ibs\s+EXAMPLE\s.*1\.0.*passed.*extraction\.ibs\s+PART.* m?V/s);
});

scenario("a pin list and limits come with the model", async (user) => {
  await user.drop([user.write("cmos.ibs", CMOS), ...["pins.csv", "limits.csv"].map((name) => join(CORPUS, "signoff", name))]);
  assert.match(await user.text("header"), /limits were checked.*pins\.csv was compared/s);
});

// Taking it elsewhere

scenario("printing the page gives the whole report, and says if it is filtered", async (user) => {
  await user.drop([user.write("demo.ibs", DEMO)]);
  const whole = await user.printed();
  assert.match(whole, /in_bfu.*IBIS Quality checklist/s);
  assert.ok(whole.split("\f").length > 2);
  await user.report.locator("[name=rule]").selectOption("dc/endpoint-mismatch");
  await user.report.locator("output", { hasText: /^1 of/ }).waitFor();
  const filtered = await user.printed();
  assert.match(filtered, /This report is filtered.*only the rule\s+dc\/endpoint-mismatch/s);
  assert.doesNotMatch(filtered, /in_bfu' is not defined/);
});

scenario("a finding links to itself, and Back returns to the reader's place", async (user, page) => {
  await user.open(join(CORPUS, "faulty/values.ibs"));
  for (const summary of await page.locator(".group:visible > summary").all()) await summary.click();
  const link = page.locator(".finding:visible:has-text('see the model')").last().getByRole("link", { name: "see the model" });
  await link.scrollIntoViewIfNeeded();
  await link.hover();
  const { y } = await link.boundingBox();
  await link.click();
  await page.goBack();
  await page.waitForFunction(([element, top]) => Math.abs(element.getBoundingClientRect().top - top) < 30, [await link.elementHandle(), y]);
  await page.locator(".finding:visible").first().getByRole("link", { name: "link", exact: true }).click();
  await page.reload();
  assert.ok(await page.locator(".finding:target").isVisible());
});

scenario("repairs come as one zip with their paths, also after an edit on disk", async (user, page) => {
  for (let i = 0; i < 12; i++) user.write(`kit/${i}/chip.ibs`, `${named("chip.ibs")}|\ta\n`);
  user.write("kit/demo.ibs", DEMO);
  await user.choose("Choose a folder", join(user.folder, "kit"));
  user.write("kit/demo.ibs", "edited");
  execFileSync("unzip", ["-q", await user.save("Save repaired files"), "-d", join(user.folder, "out")]);
  const repaired = fs.readFileSync(join(user.folder, "out/kit/11/chip.ibs"), "utf8");
  assert.ok(repaired.includes("[File Name] chip.ibs") && !repaired.includes("\t"));
  assert.match(await page.innerText("#notices"), /Repaired 12 of the 13 files.*need a person: kit\/demo\.ibs/s);
  assert.equal(JSON.parse(fs.readFileSync(await user.save("Save as JSON"))).files.length, 13);
});

// Smaller things

scenario("a missing companion is asked for, and added", async (user, page) => {
  const folder = join(CORPUS, "clean/pkg");
  const withEnding = (ending) => fs.readdirSync(folder).filter((name) => name.endsWith(ending)).map((name) => join(folder, name));
  await user.drop(withEnding(".ibs"));
  assert.match(await page.innerText("#notices"), /Add files/);
  assert.match(await user.report.locator("#findings").textContent(), /Help: if you have that file/);
  await user.choose("Add files", withEnding(".pkg"));
  assert.match(await user.text(".verdict"), /Passed/);
});

scenario("a rate costs no click, and a bad one no report", async (user, page) => {
  await user.drop([user.write("cmos.ibs", CMOS)]);
  await page.fill("#rate", "3200 Mb/s");
  assert.match(fs.readFileSync(await user.save("Save as HTML"), "utf8"), /checked for 3\.2 Gb\/s/);
  await user.checked(() => page.fill("#rate", "fast").then(() => page.keyboard.press("Enter")));
  assert.match(await page.innerText("#problems"), /rate cannot be 'fast'/);
  assert.match(await user.text("#rate-checked"), /3\.2 Gb\/s/);
});

scenario("after Stop, the files can be checked again", async (user, page) => {
  const models = Array.from({ length: 200 }, (_, i) => user.write(`m${i}.ibs`, named(`m${i}.ibs`)));
  await (await user.chooser("Choose files")).setFiles(models);
  await user.button("Stop").click();
  assert.equal(await page.innerText("#status"), "Stopped");
  await user.checked(() => user.button("Check again").click());
  assert.equal(await user.text("h1"), "200 IBIS files");
});

scenario("help for a zip is a whole sentence", async (user) => {
  user.write("cmos.ibs", `${CMOS}|\ta\n`);
  execFileSync("zip", ["-q", "kit.zip", "cmos.ibs"], { cwd: user.folder });
  await user.drop([join(user.folder, "kit.zip")]);
  assert.match(await user.report.locator("#findings").textContent(), /Help: unpack the zip, choose its folder, and press "Save repaired files"\s*(\n|$)/);
});

scenario("a zoomed plot keeps its axes, and the cursor reads only inside them", async (user, page) => {
  await user.open("--select", "dc", user.write("demo.ibs", DEMO));
  const figure = page.locator("figure.marked").first();
  const plot = figure.locator("svg[data-axes]");
  const labels = () => plot.locator("g.x text").allTextContents();
  assert.match(await figure.locator(".legend").innerText(), /typ.*min.*max/s);
  await plot.hover({ position: { x: 5, y: 5 } });
  assert.equal(await figure.locator("output").count(), 0);
  const whole = await labels();
  await plot.click();
  const zoomed = await labels();
  assert.ok(zoomed.length > 1 && zoomed.at(-1) - zoomed[0] < (whole.at(-1) - whole[0]) / 2);
  await page.screenshot({ path: join(SCREENSHOTS, "zoomed.png") });
  await plot.click();
  assert.deepEqual(await labels(), whole);
});

scenario("a phone shows figures and pins without scrolling sideways", async (user, page) => {
  await page.setViewportSize({ width: 420, height: 800 });
  await user.open(user.write("bus.ibs", WITH_BUS));
  await page.fill("#search", "DQ0");
  await page.click(".pins summary");
  await page.locator(".pins .cards").waitFor();
  await page.locator(".group").evaluateAll((groups) => groups.forEach((group) => (group.open = true)));
  const scrolling = await page.locator("html, .figures, .pins").evaluateAll((all) => all.filter((each) => each.scrollWidth > each.clientWidth).length);
  assert.equal(scrolling, 0);
  assert.equal(await page.locator("pre").first().evaluate((rows) => getComputedStyle(rows).whiteSpace), "pre");
});

test("the main path works in Firefox", async () => {
  const firefox = await puppeteer.launch({ browser: "firefox", executablePath: "/usr/bin/firefox-esr" });
  try {
    const page = await firefox.newPage();
    await page.goto(PAGE);
    const reportOn = async (name) => {
      await page.waitForFunction((text) => document.getElementById("status").textContent === text, {}, `Report on ${name}`);
      const frame = await (await page.$("#report")).contentFrame();
      await frame.waitForSelector("#search:not([hidden])");
      return frame;
    };
    await page.click("#try");
    const frame = await reportOn("demo.ibs");
    await frame.type("#search", "S3");
    assert.match(await frame.$eval("#answer", (answer) => answer.textContent), /in_bfu/);
    await frame.select("[name=rule]", "pin/undefined-model");
    assert.match(await frame.$eval("output", (output) => output.value), /^1 of/);
    const zip = join(SCREENSHOTS, "for-firefox.zip");
    execFileSync("zip", ["-qj", zip, join(CORPUS, "clean/cmos.ibs")]);
    await (await page.$("#new-files")).uploadFile(zip);
    assert.match(await (await reportOn("for-firefox.zip")).$eval(".verdict", (verdict) => verdict.textContent), /Passed/);
  } finally {
    await firefox.close();
  }
});
