/** Two canvases: the plan, which is kept between frames, and over it the light, which is not. */
import { EdgeKind, type Point, type Region, traceRegion } from "../src/index.js";
import { element } from "./dom.js";
import { COLOURS, Ink } from "./ink.js";
import { paintPlan } from "./plan.js";
import type { Edit, Pin, Scene, Sight } from "./scene.js";
import type { Viewport } from "./viewport.js";

const QUICK_WALLS = 3000; // a larger plan is only shifted during a pan or zoom
const SETTLE_MS = 120;

export class Painter {
  private readonly plan: Ink;
  private readonly light: Ink;
  /** What the plan shows, and where its top left corner lay in the map. */
  private painted = { content: [] as unknown[], corner: [0, 0] as Point, scale: 1 };
  private version = -1;
  private settling = 0;

  constructor(
    private readonly scene: Scene,
    private readonly viewport: Viewport,
  ) {
    this.plan = new Ink(element("plan") as HTMLCanvasElement, viewport);
    this.light = new Ink(element("light") as HTMLCanvasElement, viewport);
  }

  paint({ region, expanded }: Sight, draft: Edit | null): void {
    const { scene, light } = this;
    this.updatePlan();
    light.clear();
    if (region) this.paintRegion(region);
    light.edges(scene.shown.vertices, expanded, COLOURS.blue, 1);
    for (const edit of draft ? [...scene.pendingEdits, draft] : scene.pendingEdits)
      this.paintEdit(edit);
    for (const pin of scene.pins) this.paintPin(pin);
    const at = region?.observer ?? scene.observer;
    light.dot(at, 7, COLOURS.paper);
    light.dot(at, 5, region ? COLOURS.ink : COLOURS.unseen);
  }

  private updatePlan(): void {
    const { scene, viewport, painted } = this;
    const content = [scene.shown, scene.cover, scene.showMesh, viewport.width, viewport.height];
    const same = content.every((part, i) => part === painted.content[i]);
    if (same && this.version === viewport.version) return;
    this.version = viewport.version;
    clearTimeout(this.settling);
    if (same && scene.map.wallCount > QUICK_WALLS) {
      this.shiftPlan();
      return;
    }
    paintPlan(this.plan, scene.shown, scene.cover, scene.showMesh);
    this.plan.canvas.style.transform = "";
    this.painted = { content, corner: viewport.toMap([0, 0]), scale: viewport.scale };
  }

  private shiftPlan(): void {
    const zoom = this.viewport.scale / this.painted.scale;
    const matrix = [zoom, 0, 0, zoom, ...this.viewport.toStage(this.painted.corner)];
    this.plan.canvas.style.transform = `matrix(${matrix.join()})`;
    this.settling = setTimeout(() => {
      this.painted.content = [];
      this.scene.changed();
    }, SETTLE_MS);
  }

  private paintRegion(region: Region): void {
    const { light, viewport, scene } = this;
    const [x, y] = viewport.toStage(region.observer);
    const glow = light.context.createRadialGradient(
      x,
      y,
      0,
      x,
      y,
      region.maxDistance * viewport.scale || 1,
    );
    const alphas = scene.showMesh ? ["a0", "70", "58"] : ["e6", "9c", "68"];
    [0, 0.4, 1].forEach((share, i) => {
      glow.addColorStop(share, COLOURS.light + alphas[i]);
    });
    light.context.beginPath();
    traceRegion(light, region);
    if (scene.cover) light.fill(COLOURS.floor);
    light.fill(glow);
    if (!scene.showMesh && !region.edges.includes(EdgeKind.seam))
      light.stroke(COLOURS.lightEdge, 0.8);
  }

  private paintEdit({ kind, points }: Edit): void {
    const { light } = this;
    light.context.beginPath();
    light.ring(points);
    if (kind === "obstacle") light.fill(`${COLOURS.blue}55`);
    light.stroke(COLOURS.blue, 2.4);
    for (const point of points) light.dot(point, 3.5, COLOURS.blue);
  }

  /** A pin with a cone wears a wedge that shows where it looks. */
  private paintPin({ at, heading, fov }: Pin): void {
    const { light } = this;
    if (fov < 2 * Math.PI) {
      light.context.beginPath();
      light.moveTo(...at);
      light.arc(...at, 19 / this.viewport.scale, heading - fov / 2, heading + fov / 2);
      light.fill(COLOURS.lightEdge);
    }
    light.dot(at, 8, COLOURS.paper);
    light.dot(at, 6, COLOURS.ink);
    light.dot(at, 2.4, COLOURS.light);
  }
}
