/** One script serves as the page and as its workers, so that the library is in the file once. */
import { load } from "../src/index.js";
import { element } from "./dom.js";
import { connectFiles } from "./files.js";
import { connectKeyboard } from "./keyboard.js";
import { serveJobs, Workers } from "./jobs.js";
import { Painter } from "./painter.js";
import { connectPanel } from "./panel.js";
import { connectPointers } from "./pointers.js";
import { showReadouts } from "./readouts.js";
import { Scene } from "./scene.js";
import { notify } from "./toasts.js";
import { Tools } from "./tools.js";
import { Viewport } from "./viewport.js";

async function start(script: string): Promise<void> {
  const stage = element("stage");
  let waiting = false;
  const requestFrame = (): void => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      const sight = scene.look();
      painter.paint(sight, tools.draft());
      showReadouts(scene, viewport, sight);
    });
  };
  const viewport = new Viewport(requestFrame);
  const scene = new Scene(await load(), new Workers(script), viewport, requestFrame);
  const tools = new Tools(scene, viewport);
  const painter = new Painter(scene, viewport);
  new ResizeObserver(() => {
    viewport.resize(stage.clientWidth, stage.clientHeight);
  }).observe(stage);
  connectPointers(stage, tools, viewport);
  connectKeyboard(stage, scene, tools, viewport);
  connectPanel(scene, tools, viewport);
  connectFiles(scene);
}

if (typeof document === "undefined") serveJobs();
else
  start(document.currentScript?.textContent ?? "").catch((error: unknown) => {
    notify(error);
  });
