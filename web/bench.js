// Times a pointer move in the playground, in headless Chromium with no GPU:
//   npm run bench -- MAP
// A move is its event, its query, its drawing, the readouts' layout, and the canvas made pixels.
import { resolve } from "node:path";
import { launch, open, settle } from "./test/browser.js";

const MOVES = 300;

/** Runs in the page. Returns the milliseconds of each move that landed in free space. */
async function timeMoves(count) {
  const stage = document.getElementById("stage");
  const box = stage.getBoundingClientRect();
  const nextFrame = window.requestAnimationFrame;
  const times = [];
  for (let i = 0; times.length < count && i < 10 * count; i++) {
    await new Promise(nextFrame);
    let draw;
    window.requestAnimationFrame = (callback) => (draw = callback);
    const clientX = box.left + box.width * ((i * 0.754877666) % 1);
    const clientY = box.top + box.height * ((i * 0.569840291) % 1);
    const start = performance.now();
    stage.dispatchEvent(
      new PointerEvent("pointermove", { clientX, clientY, pointerType: "mouse" }),
    );
    draw();
    document.getElementById("light").getContext("2d").getImageData(0, 0, 1, 1);
    const seen = /\d/.test(document.getElementById("area").innerText);
    if (seen) times.push(performance.now() - start);
    window.requestAnimationFrame = nextFrame;
  }
  return times;
}

async function report(page, setting) {
  const times = (await page.evaluate(timeMoves, MOVES)).sort((a, b) => a - b);
  const at = (share) => times[Math.floor(share * (times.length - 1))].toFixed(1);
  console.log([setting, times.length, at(0.5), at(0.99), at(1)].join(","));
}

if (process.argv.length !== 3) {
  console.error("usage: npm run bench -- MAP");
  process.exit(2);
}
const browser = await launch();
try {
  const page = await open(browser, { viewport: { width: 1440, height: 900 } });
  await page.setInputFiles("#file", resolve(process.env.INIT_CWD ?? "", process.argv[2]));
  await settle(page);
  if (await page.isVisible("#notice.failure")) throw new Error(await page.innerText("#message"));
  console.log("setting,moves,median_ms,p99_ms,worst_ms");
  await report(page, "region");
  await page.check("#show-mesh");
  await settle(page);
  await report(page, "region and mesh");
} finally {
  await browser.close();
}
