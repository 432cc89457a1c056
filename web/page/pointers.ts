/**
 * Mouse, pen and touch. A mouse looks by hovering and pans by dragging. One finger looks, and two
 * pan and pinch. With a drawing tool, a drag draws, and so do two clicks.
 */
import type { Point } from "../src/index.js";
import type { Tools } from "./tools.js";
import type { Viewport } from "./viewport.js";

const SLOP = { mouse: 4, finger: 9 }; // pixels that a click or a tap may slip

type Gesture = "click" | "look" | "draw" | "pan" | "pinch";

const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const middle = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];

export function connectPointers(stage: HTMLElement, tools: Tools, viewport: Viewport): void {
  const pressed = new Map<number, Point>();
  let gesture: Gesture = "click";
  let start: Point = [0, 0];

  const place = (event: MouseEvent): Point => {
    const { left, top } = stage.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const follow = (event: PointerEvent): void => {
    tools.point(viewport.toMap(place(event)), event.pointerType === "touch");
  };
  const startDrag = (event: PointerEvent): Gesture => {
    if (tools.tool === "look") return event.pointerType === "mouse" ? "pan" : "look";
    tools.point(viewport.toMap(start));
    if (!tools.drawing) tools.act();
    return "draw";
  };
  const pinch = (from: Point, to: Point): void => {
    const other = [...pressed.values()].find((each) => each !== to) ?? null;
    viewport.pan((to[0] - from[0]) / pressed.size, (to[1] - from[1]) / pressed.size);
    if (other && distance(from, other) > 0)
      viewport.zoom(distance(to, other) / distance(from, other), middle(to, other));
  };

  stage.addEventListener("pointerdown", (event) => {
    stage.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, (start = place(event)));
    if (pressed.size > 1 && gesture === "draw") tools.abandon();
    gesture = pressed.size > 1 ? "pinch" : event.button === 0 ? "click" : "pan";
  });

  stage.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), place(event)];
    if (from) pressed.set(event.pointerId, to);
    const slop = event.pointerType === "mouse" ? SLOP.mouse : SLOP.finger;
    if (from && gesture === "click" && distance(start, to) > slop) gesture = startDrag(event);
    stage.classList.toggle("panning", from !== undefined && gesture === "pan");
    if (from && gesture === "pan") viewport.pan(to[0] - from[0], to[1] - from[1]);
    else if (from && gesture === "pinch") pinch(from, to);
    else follow(event);
  });

  stage.addEventListener("pointerup", (event) => {
    stage.classList.remove("panning");
    if (!pressed.delete(event.pointerId) || (gesture !== "click" && gesture !== "draw")) return;
    follow(event);
    if (gesture === "click" || tools.drawing) tools.act();
  });

  stage.addEventListener("pointercancel", (event) => {
    pressed.delete(event.pointerId);
    tools.abandon();
  });

  stage.addEventListener("pointerleave", () => {
    tools.leave();
  });

  stage.addEventListener("contextmenu", (event) => {
    event.preventDefault();
  });

  stage.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      // A pinch on a trackpad comes as small steps of the wheel, with Ctrl.
      const speed = event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.002;
      viewport.zoom(Math.exp(-pixels * speed), place(event));
    },
    { passive: false },
  );
}
