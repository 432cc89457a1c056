/** teavis: exact visibility in 2D maps with walls. */
import { Core } from "./core.js";
import { VisibilityMap } from "./map.js";
import { buildGeoJSON, buildGrid, buildShapes, parseBytes } from "./reading.js";
import type { Grid, Progress, ReadOptions, Shapes } from "./types.js";

export { type Pen, traceRegion } from "./canvas.js";
export type { VisibilityMap } from "./map.js";
export * from "./types.js";

/** The ways to make a map. Each throws a TeavisError that names the cause. */
export interface Teavis {
  fromShapes(shapes: Shapes, progress?: Progress): VisibilityMap;
  fromGrid(grid: Grid, progress?: Progress): VisibilityMap;
  /** Any parsed geometry, feature or collection. Lines are thin walls. */
  fromGeoJSON(geojson: unknown, options?: ReadOptions): VisibilityMap;
  /** The content of a file: .tvm, GeoJSON, TriVis text or another format that needs no library. */
  parse(content: Uint8Array | ArrayBuffer | string, options?: ReadOptions): VisibilityMap;
}

/** Starts an instance of the library. One is enough for any number of maps. */
export async function load(): Promise<Teavis> {
  const core = await Core.load();
  const adopt = (handle: number): VisibilityMap => new VisibilityMap(core, handle);
  return {
    fromShapes: (shapes, progress = {}) => adopt(buildShapes(core, shapes, progress)),
    fromGrid: (grid, progress = {}) => adopt(buildGrid(core, grid, progress)),
    fromGeoJSON: (geojson, options = {}) => adopt(buildGeoJSON(core, geojson, options)),
    parse: (content, options = {}) => {
      const bytes =
        typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
      return adopt(parseBytes(core, bytes, options));
    },
  };
}
