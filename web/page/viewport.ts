/** Where the map lies on the stage, in CSS pixels. The map's y runs up, and the stage's down. */
import type { Bounds, Point } from "../src/index.js";

const MIN_ZOOM = 0.25; // times the scale that fits the map
const MAX_ZOOM = 2000;

export class Viewport {
  width = 1;
  height = 1;
  /** Pixels for one unit of the map. */
  scale = 1;
  /** Counts the changes. */
  version = 0;
  private centre: Point = [0, 0];
  private bounds: Bounds = [0, 0, 1, 1];
  private fitted = true;

  constructor(private readonly changed: () => void) {}

  toStage([x, y]: Point): Point {
    return [this.stageX(x), this.stageY(y)];
  }

  stageX(x: number): number {
    return this.width / 2 + (x - this.centre[0]) * this.scale;
  }

  stageY(y: number): number {
    return this.height / 2 - (y - this.centre[1]) * this.scale;
  }

  toMap([x, y]: Point): Point {
    return [
      this.centre[0] + (x - this.width / 2) / this.scale,
      this.centre[1] - (y - this.height / 2) / this.scale,
    ];
  }

  resize(width: number, height: number): void {
    [this.width, this.height] = [Math.max(width, 1), Math.max(height, 1)];
    if (this.fitted) this.fit();
    else this.pan(0, 0);
  }

  fit(bounds = this.bounds): void {
    this.bounds = bounds;
    this.scale = this.fittingScale();
    this.moveTo([(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2]);
    this.fitted = true;
  }

  pan(right: number, down: number): void {
    this.moveTo([this.centre[0] - right / this.scale, this.centre[1] + down / this.scale]);
  }

  /** Keeps the point under `about` still. */
  zoom(factor: number, about: Point = [this.width / 2, this.height / 2]): void {
    const held = this.toMap(about);
    const fitting = this.fittingScale();
    this.scale = Math.min(Math.max(this.scale * factor, MIN_ZOOM * fitting), MAX_ZOOM * fitting);
    this.pan(about[0] - this.stageX(held[0]), about[1] - this.stageY(held[1]));
  }

  /** Pans just enough to bring a point of the map onto the stage. */
  reveal(point: Point): void {
    const [x, y] = this.toStage(point);
    const back = (at: number, size: number): number => Math.min(Math.max(at, 12), size - 12) - at;
    const [right, down] = [back(x, this.width), back(y, this.height)];
    if (right || down) this.pan(right, down);
  }

  private fittingScale(): number {
    const [left, bottom, right, top] = this.bounds;
    return 0.95 * Math.min(this.width / (right - left), this.height / (top - bottom));
  }

  /** The middle of the stage stays over the map, so that the map cannot be lost. */
  private moveTo([x, y]: Point): void {
    const [left, bottom, right, top] = this.bounds;
    this.centre = [Math.min(Math.max(x, left), right), Math.min(Math.max(y, bottom), top)];
    this.fitted = false;
    this.version++;
    this.changed();
  }
}
