// Takes the manual's picture of the playground: node screenshot.js FILE.png
import { launch, open, settle } from "./test/browser.js";

const browser = await launch();
try {
  const page = await open(browser, {
    viewport: { width: 1180, height: 750 },
    deviceScaleFactor: 1.25,
  });
  await page.selectOption("#maps", "Cave");
  await page.getByLabel("Optimal").check();
  await settle(page);
  await page.screenshot({ path: process.argv[2] });
} finally {
  await browser.close();
}
