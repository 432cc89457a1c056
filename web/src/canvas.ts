import { EdgeKind, type Region } from "./types.js";

/** The part of a canvas context, a Path2D or a d3 path that a region needs. */
export interface Pen {
  moveTo(x: number, y: number): void;
  lineTo(x: number, y: number): void;
  arc(x: number, y: number, radius: number, start: number, end: number): void;
  closePath(): void;
}

/** Adds a region's outline, with true arcs, to a path in the map's coordinates. */
export function traceRegion(pen: Pen, region: Region): void {
  const { points, edges, lobes, observer, range } = region;
  const angle = (i: number): number =>
    Math.atan2(points[2 * i + 1] - observer[1], points[2 * i] - observer[0]);
  for (let lobe = 0; lobe + 1 < lobes.length; lobe++) {
    const [first, end] = [lobes[lobe], lobes[lobe + 1]];
    pen.moveTo(points[2 * first], points[2 * first + 1]);
    for (let i = first; i < end; i++) {
      const next = i + 1 < end ? i + 1 : first;
      // Rounding can turn a tiny arc round, which would draw a whole circle.
      if (edges[i] === EdgeKind.arc && Math.sin(angle(next) - angle(i)) > 1e-6)
        pen.arc(observer[0], observer[1], range, angle(i), angle(next));
      else pen.lineTo(points[2 * next], points[2 * next + 1]);
    }
    pen.closePath();
  }
}
