/** Drawing map coordinates on a canvas. Points are placed here, as canvases hold only floats. */
import type { Pen, Point } from "../src/index.js";
import type { Viewport } from "./viewport.js";

/** As in io/picture/style.h. */
export const COLOURS = {
  paper: "#ffffff",
  ink: "#1e2733",
  solid: "#364152",
  floor: "#f7f6f2",
  light: "#ffb020",
  lightEdge: "#d97c00",
  seen: "#ffe2a0",
  unseen: "#a0a8db",
  blue: "#2166c4",
  mesh: "#6f93bd",
};

export class Ink implements Pen {
  readonly context: CanvasRenderingContext2D;

  constructor(
    readonly canvas: HTMLCanvasElement,
    readonly viewport: Viewport,
  ) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("this browser cannot draw on a canvas");
    this.context = context;
  }

  clear(): void {
    const { canvas, context, viewport } = this;
    const density = Math.min(devicePixelRatio, 2);
    const [width, height] = [viewport.width, viewport.height].map((side) =>
      Math.round(side * density),
    );
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    context.setTransform(width / viewport.width, 0, 0, height / viewport.height, 0, 0);
    context.clearRect(0, 0, viewport.width, viewport.height);
    context.lineJoin = "bevel";
  }

  moveTo(x: number, y: number): void {
    this.context.moveTo(this.viewport.stageX(x), this.viewport.stageY(y));
  }

  lineTo(x: number, y: number): void {
    this.context.lineTo(this.viewport.stageX(x), this.viewport.stageY(y));
  }

  arc(x: number, y: number, radius: number, start: number, end: number): void {
    const { viewport } = this;
    this.context.arc(
      viewport.stageX(x),
      viewport.stageY(y),
      radius * viewport.scale,
      -start,
      -end,
      true,
    );
  }

  closePath(): void {
    this.context.closePath();
  }

  /** Ends at its start by a line: closePath takes time in proportion to the whole path. */
  ring(points: readonly Point[]): void {
    this.moveTo(...points[0]);
    for (const [x, y] of points) this.lineTo(x, y);
    this.lineTo(...points[0]);
  }

  /** Strokes the edges between pairs of vertices, but for those wholly to one side of the stage. */
  edges(vertices: Float64Array, ends: ArrayLike<number>, colour: string, width: number): void {
    const { context, viewport } = this;
    const sides = (x: number, y: number): number =>
      (x < 0 ? 1 : x > viewport.width ? 2 : 0) | (y < 0 ? 4 : y > viewport.height ? 8 : 0);
    context.beginPath();
    for (let i = 0; i < ends.length; i += 2) {
      const x0 = viewport.stageX(vertices[2 * ends[i]]);
      const y0 = viewport.stageY(vertices[2 * ends[i] + 1]);
      const x1 = viewport.stageX(vertices[2 * ends[i + 1]]);
      const y1 = viewport.stageY(vertices[2 * ends[i + 1] + 1]);
      if (sides(x0, y0) & sides(x1, y1)) continue;
      context.moveTo(x0, y0);
      context.lineTo(x1, y1);
    }
    this.stroke(colour, width);
  }

  fill(style: string | CanvasGradient): void {
    this.context.fillStyle = style;
    this.context.fill("evenodd");
  }

  stroke(colour: string, width: number): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.stroke();
  }

  dot(at: Point, radius: number, colour: string): void {
    this.context.beginPath();
    this.context.arc(...this.viewport.toStage(at), radius, 0, 2 * Math.PI);
    this.fill(colour);
  }
}
