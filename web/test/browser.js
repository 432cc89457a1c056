// The built page in headless Chromium, opened from disk. CHROMIUM names the browser's program.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const PAGE = new URL("../dist/index.html", import.meta.url).href;

export function launch() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const places = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? places.find(existsSync);
  if (!executablePath) throw new Error("install Chromium, or name it in CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu"] });
}

/** Waits until no work is under way and the page has drawn. */
export async function settle(page) {
  const frames = () =>
    page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
    );
  await frames();
  await page.waitForFunction(() => document.getElementById("busy").hidden, null, {
    timeout: 120000,
  });
  await frames();
}

/** `page.faults` collects errors, and requests for anything but the page. */
export async function open(browser, options = {}) {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 800 },
    offline: true,
    ...options,
  });
  page.faults = [];
  page.on("pageerror", (error) => page.faults.push(error.message));
  page.on("console", (line) => line.type() === "error" && page.faults.push(line.text()));
  page.on("request", (request) => {
    if (request.url() !== PAGE && !/^(blob|data):/.test(request.url()))
      page.faults.push(request.url());
  });
  await page.goto(PAGE);
  await page.waitForSelector("#area:not(:empty)");
  await settle(page);
  return page;
}
