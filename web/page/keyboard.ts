/** All that a pointer does on the map, by keys. */
import { element, setText } from "./dom.js";
import type { Scene } from "./scene.js";
import type { Tools } from "./tools.js";
import type { Viewport } from "./viewport.js";

const STEP = 12; // pixels
const TURN_STEP = 15; // degrees
const ARROWS: Partial<Record<string, [right: number, down: number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function connectKeyboard(
  stage: HTMLElement,
  scene: Scene,
  tools: Tools,
  viewport: Viewport,
): void {
  const step = (right: number, down: number): void => {
    const [x, y] = viewport.toStage(scene.observer);
    tools.point(viewport.toMap([x + STEP * right, y + STEP * down]), true);
    viewport.reveal(scene.observer);
  };
  const turn = (degrees: number): void => {
    const heading = (Math.round((scene.lens.heading * 180) / Math.PI) + degrees + 360) % 360;
    scene.setLens({ heading: (heading * Math.PI) / 180 });
  };
  /** False for a key that means nothing here. */
  const obey = ({ key, shiftKey }: KeyboardEvent): boolean => {
    const arrow = ARROWS[key];
    if (arrow && shiftKey) viewport.pan(-4 * STEP * arrow[0], -4 * STEP * arrow[1]);
    else if (arrow) step(...arrow);
    else if (key === "Enter" || key === " ") tools.act();
    else if (key === "[" || key === "]") turn(key === "[" ? TURN_STEP : -TURN_STEP);
    else if (key === "+" || key === "=" || key === "-") viewport.zoom(key === "-" ? 0.8 : 1.25);
    else if (key === "0") viewport.fit();
    else return false;
    return true;
  };

  stage.addEventListener("keydown", (event) => {
    // AltGr, which some layouts need for brackets, may come as Ctrl with Alt.
    const shortcut = event.metaKey || (event.ctrlKey && !event.altKey);
    if (!shortcut && obey(event)) event.preventDefault();
  });
  stage.addEventListener("keyup", () => {
    setText("spoken", `${element("area").textContent} ${element("share").textContent}`);
  });
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") tools.abandon();
    if (event.key === "z" && (event.ctrlKey || event.metaKey)) scene.undo();
  });
}
