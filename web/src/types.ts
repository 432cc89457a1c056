/** x and y. Angles are radians, counter-clockwise from +x. */
export type Point = readonly [x: number, y: number];
/** A line, or a ring in either direction whose last point may repeat its first. */
export type Ring = readonly Point[];
/** An outer ring, then its holes, as in GeoJSON. */
export type Polygon = readonly Ring[];
export type Bounds = readonly [minX: number, minY: number, maxX: number, maxY: number];

/** Free space is the union of the free polygons, less the union of the obstacles. */
export interface Shapes {
  readonly free?: readonly Polygon[];
  readonly obstacles?: readonly Polygon[];
  /** Thin walls: open lines with free space on both sides. */
  readonly walls?: readonly Ring[];
  /** The free space when `free` is empty. By default, the extent plus 10% a side. */
  readonly bounds?: Bounds;
}

export interface Grid {
  /** Cell (column, row) is item row * columns + column, and is free when 0 or false. */
  readonly blocked: ArrayLike<number | boolean>;
  readonly columns: number;
  /** The side of a cell; 1 by default. */
  readonly step?: number;
  /** The low corner of cell (0, 0); [0, 0] by default. */
  readonly origin?: Point;
}

export interface Progress {
  /** Hears the share done, 0 to 1, now and then. Returning false cancels. */
  readonly onProgress?: (done: number) => unknown;
}

export interface ReadOptions extends Progress {
  /** The file's name, for messages and for formats that the content does not give away. */
  readonly name?: string;
  /** Hears of anything that may make the map wrong. */
  readonly onWarning?: (text: string) => unknown;
  /**
   * What polygons are, in formats that do not say; "free" by default.
   * Rooms are free space, and their sides are walls even where they touch.
   */
  readonly polygons?: "free" | "obstacles" | "rooms";
  /** By default, GeoJSON that looks like longitude and latitude is taken as such. */
  readonly coords?: "lonlat" | "planar";
}

export type MeshKind = "cdt" | "optimal" | "minvt" | "maxvt" | "min-length" | "max-length";

export interface MeshOptions extends Progress {
  /** "optimal" by default. */
  readonly kind?: MeshKind;
  /** Of the queries to come. */
  readonly range?: number;
  /** Observers like those to come. By default they are uniform over free space. */
  readonly workload?: readonly Point[];
  readonly seed?: number;
}

export interface View {
  /** How far the observer sees; unlimited by default. */
  readonly range?: number;
  /** The axis of the view cone. */
  readonly heading?: number;
  /** The cone's whole opening; a full turn by default. */
  readonly fov?: number;
  /** How far a point outside may move to reach free space; 0 by default. */
  readonly snap?: number;
}

export interface Camera extends Omit<View, "snap"> {
  readonly at: Point;
}

/** In the order of the library's tv_measure. */
export const MEASURES = [
  "area",
  "perimeter",
  "wallLength",
  "occlusivity",
  "compactness",
  "drift",
  "driftAngle",
  "minDistance",
  "maxDistance",
  "expansions",
] as const;
export type Measure = (typeof MEASURES)[number];

/** What a region's vertex is, when it is not a map vertex. */
export const VertexKind = { rayHit: -2, observer: -3, atRange: -4 } as const;
/** What a region's edge is, when it is not part of a wall. Two lobes abut along a seam. */
export const EdgeKind = { occluding: -5, arc: -6, coneSide: -7, seam: -9 } as const;

/** Counter-clockwise rings, called lobes: one, unless walls through the observer part its view. */
export interface Region extends Readonly<Record<Measure, number>> {
  /** After snapping. */
  readonly observer: Point;
  readonly range: number;
  /** x0, y0, x1, y1, ... */
  readonly points: Float64Array;
  /** For each point: a map vertex, or a VertexKind. */
  readonly vertices: Int32Array;
  /** From each point to the next of its lobe: a wall, or an EdgeKind. */
  readonly edges: Int32Array;
  /** Lobe i is points lobes[i] to lobes[i + 1] - 1. */
  readonly lobes: Uint32Array;
}

/** A piece of the boundary, with free space on its left. A thin wall gives one for each side. */
export interface Wall {
  readonly from: number;
  readonly to: number;
  /** The wall that follows round the same corner. */
  readonly next: number;
  readonly thin: boolean;
  /** The ring or line it came from, in the order given; null on the bounds. */
  readonly source: number | null;
  readonly segment: number;
}

export interface Hit {
  readonly point: Point;
  readonly distance: number;
  /** Null when the range ends first. */
  readonly wall: number | null;
}

export interface Path {
  /** The start, each corner turned at, and the goal. */
  readonly points: Point[];
  readonly length: number;
}

/** GeoJSON geometry, valid by OGC rules. */
export interface MultiPolygon {
  readonly type: "MultiPolygon";
  readonly coordinates: [number, number][][][];
}

export interface Cover {
  readonly area: number;
  /** Of all free space. */
  readonly fraction: number;
  readonly seen: MultiPolygon;
  readonly unseen: MultiPolygon;
}

export class TeavisError extends Error {
  override readonly name = "TeavisError";

  /** @param status The library's name for the kind of failure, such as "invalid" or "empty". */
  constructor(
    readonly status: string,
    message: string,
  ) {
    super(message);
  }
}
