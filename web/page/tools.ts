/** What pointing at the map does, whether by mouse, finger or keyboard. */
import type { Point } from "../src/index.js";
import type { Edit, Scene } from "./scene.js";
import type { Viewport } from "./viewport.js";

export type Tool = "look" | Edit["kind"];

const REACH = 9; // pixels within which a pin or a corner is meant

export class Tools {
  tool: Tool = "look";
  /** The first end of the wall or obstacle being drawn. */
  private anchor: Point | null = null;

  constructor(
    private readonly scene: Scene,
    private readonly viewport: Viewport,
  ) {}

  get drawing(): boolean {
    return this.anchor !== null;
  }

  choose(tool: Tool): void {
    this.tool = tool;
    this.abandon();
  }

  abandon(): void {
    this.anchor = null;
    this.scene.changed();
  }

  point(at: Point, stay = false): void {
    this.scene.moveObserver(at, stay);
  }

  leave(): void {
    if (!this.anchor) this.scene.sendObserverHome();
  }

  /** A click, a tap or Enter, where the observer is. */
  act(): void {
    if (this.tool === "look") this.togglePin();
    else if (this.anchor) this.finish();
    else this.anchor = this.nearestCorner();
    this.scene.changed();
  }

  /** The wall or obstacle that acting now would add. */
  draft(): Edit | null {
    if (!this.anchor || this.tool === "look") return null;
    const [from, to] = [this.anchor, this.nearestCorner()];
    if (this.tool === "wall") return { kind: "wall", points: [from, to] };
    return { kind: "obstacle", points: [from, [to[0], from[1]], to, [from[0], to[1]]] };
  }

  private finish(): void {
    const edit = this.draft();
    this.anchor = null;
    if (!edit) return;
    const [[x0, y0], [x1, y1]] = [edit.points[0], edit.points[edit.points.length / 2]];
    const sized = edit.kind === "wall" ? x0 !== x1 || y0 !== y1 : x0 !== x1 && y0 !== y1;
    if (sized) void this.scene.setEdits([...this.scene.edits, edit]);
  }

  private togglePin(): void {
    const { pins, observer } = this.scene;
    const reach = (1.5 * REACH) / this.viewport.scale;
    const near = pins.find(
      ({ at }) => Math.hypot(at[0] - observer[0], at[1] - observer[1]) < reach,
    );
    if (near) this.scene.setPins(pins.filter((pin) => pin !== near));
    else this.scene.pinObserver();
  }

  /** Walls that should meet must meet exactly, or light passes between them. */
  private nearestCorner(): Point {
    const { vertices } = this.scene.map;
    const [x, y] = this.scene.observer;
    let best = this.scene.observer;
    let least = (REACH / this.viewport.scale) ** 2;
    for (let i = 0; i < vertices.length; i += 2) {
      const square = (vertices[i] - x) ** 2 + (vertices[i + 1] - y) ** 2;
      if (square < least) [best, least] = [[vertices[i], vertices[i + 1]], square];
    }
    return best;
  }
}
