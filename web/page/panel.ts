/** The controls round the map. */
import { input, onClick, radios, setText } from "./dom.js";
import type { Mesh } from "./jobs.js";
import type { Scene } from "./scene.js";
import { notify } from "./toasts.js";
import type { Tool, Tools } from "./tools.js";
import type { Viewport } from "./viewport.js";

const DEGREE = Math.PI / 180;
const RANGE_DECADES = 2.5; // from the map's diagonal down to the shortest range

function hint(tool: Tool): string {
  const touch = matchMedia("(pointer: coarse)").matches;
  if (tool === "wall") return "Drag to draw a wall. Its ends snap to corners.";
  if (tool === "obstacle") return "Drag to draw an obstacle.";
  return touch
    ? "Drag to look around. Tap to pin. Pinch to zoom."
    : "Point to look around. Click to pin. Drag to pan, scroll to zoom.";
}

function rangeAt(scene: Scene, percent: number): number {
  const [left, bottom, right, top] = scene.map.bounds;
  const range =
    Math.hypot(right - left, top - bottom) * 10 ** (RANGE_DECADES * (percent / 100 - 1));
  return percent === 100 ? Infinity : Number(range.toPrecision(2));
}

function connectLens(scene: Scene): void {
  const onSlide = (id: string, act: (value: number) => void): void => {
    input(id).addEventListener("input", () => {
      act(input(id).valueAsNumber);
    });
  };
  onSlide("range", (percent) => {
    scene.setLens({ range: rangeAt(scene, percent) });
  });
  onSlide("fov", (degrees) => {
    scene.setLens({ fov: degrees * DEGREE });
  });
  // A heading means nothing without a cone, so turning an all-round view gives it one.
  onSlide("heading", (degrees) => {
    const fov = scene.lens.fov < 360 * DEGREE ? scene.lens.fov : 90 * DEGREE;
    scene.setLens({ heading: degrees * DEGREE, fov });
  });
}

function connectMesh(scene: Scene): void {
  input("show-mesh").addEventListener("change", () => {
    scene.setMesh(input("show-mesh").checked, scene.mesh);
  });
  for (const radio of radios("mesh"))
    radio.addEventListener("click", () => {
      scene.setMesh(true, radio.value as Mesh);
    });
}

export function connectPanel(scene: Scene, tools: Tools, viewport: Viewport): void {
  connectLens(scene);
  connectMesh(scene);
  setText("hint", hint(tools.tool));
  for (const radio of radios("tool")) {
    radio.checked = radio.value === tools.tool;
    radio.addEventListener("change", () => {
      tools.choose(radio.value as Tool);
      setText("hint", hint(tools.tool));
    });
  }
  onClick("undo", scene.undo.bind(scene));
  onClick("pin", scene.pinObserver.bind(scene));
  onClick("unpin", scene.setPins.bind(scene, []));
  onClick("cancel", scene.workers.cancel.bind(scene.workers));
  onClick("dismiss", notify.bind(null, null));
  onClick("zoom-in", viewport.zoom.bind(viewport, 1.5, undefined));
  onClick("zoom-out", viewport.zoom.bind(viewport, 1 / 1.5, undefined));
  onClick("fit", viewport.fit.bind(viewport, undefined));
}
