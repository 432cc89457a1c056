import { type Core, flatten, pairs, xy } from "./core.js";
import { buildShapes } from "./reading.js";
import {
  type Bounds,
  type Camera,
  type Cover,
  type Hit,
  type Measure,
  MEASURES,
  type MeshKind,
  type MeshOptions,
  type MultiPolygon,
  type Path,
  type Point,
  type Progress,
  type Region,
  type Shapes,
  TeavisError,
  type View,
  type Wall,
} from "./types.js";

const TURN = 2 * Math.PI;
const WALL_FIELDS = 6; // of a tv_wall

const forgotten = new FinalizationRegistry<[Core, number]>(([core, handle]) => {
  core.calls.freeMap(handle);
});

/**
 * A map, which never changes. All calls take and give its own coordinates: those it was made from,
 * or local metres when they were longitude and latitude (see `toMap`).
 */
export class VisibilityMap {
  /** x0, y0, x1, y1, ... */
  readonly vertices: Float64Array;
  /** Three vertices each, counter-clockwise. */
  readonly triangles: Int32Array;
  readonly wallCount: number;
  /** Of free space. */
  readonly area: number;
  readonly bounds: Bounds;
  readonly mesh: MeshKind | "custom";
  /** The longitude and latitude of (0, 0), or null for a planar map. */
  readonly origin: Point | null;
  /** The input's coordinate system, where it is known. */
  readonly crs: string | null;
  readonly #core: Core;
  readonly #walls: Int32Array;
  #handle: number;

  /** @internal */
  constructor(core: Core, handle: number) {
    const [vertices, vertexCount, walls, wallCount, triangles, triangleCount, area, ...rest] =
      core.answers(core.calls.describe(handle));
    const [minX, minY, maxX, maxY, mesh, lonlat, longitude, latitude, crs] = rest;
    this.#core = core;
    this.#handle = handle;
    this.#walls = core.integers(walls, WALL_FIELDS * wallCount);
    this.vertices = core.doubles(vertices, 2 * vertexCount);
    this.triangles = core.integers(triangles, 3 * triangleCount);
    this.wallCount = wallCount;
    this.area = area;
    this.bounds = [minX, minY, maxX, maxY];
    this.mesh = core.text(mesh) as MeshKind;
    this.origin = lonlat ? [longitude, latitude] : null;
    this.crs = crs ? core.text(crs) : null;
    forgotten.register(this, [core, handle], this);
  }

  /** Releases the map's memory now, rather than some time after it is garbage. */
  free(): void {
    if (forgotten.unregister(this)) this.#core.calls.freeMap(this.#handle);
    this.#handle = 0;
  }

  /** Sets the view of the next query, and returns the handle. */
  #use({ range = Infinity, heading = 0, fov = TURN, snap = 0 }: View = {}): number {
    if (this.#handle === 0) throw new TeavisError("invalid", "the map has been freed");
    this.#core.calls.setView(range, heading, fov, snap);
    return this.#handle;
  }

  wall(index: number): Wall {
    if (!Number.isInteger(index) || index < 0 || index >= this.wallCount)
      throw new TeavisError("invalid", `there is no wall ${String(index)}`);
    const field = (offset: number): number => this.#walls[WALL_FIELDS * index + offset];
    const source = field(4) < 0 ? null : field(4);
    return {
      from: field(0),
      to: field(1),
      next: field(2),
      thin: field(3) >= 0,
      source,
      segment: field(5),
    };
  }

  /** The id of the GeoJSON feature that a wall came from, or null. */
  label(wall: number): string | null {
    const address = this.#core.calls.label(this.#use(), this.wall(wall).source ?? -1);
    return address ? this.#core.text(address) : null;
  }

  /** From the input's coordinates to the map's. They differ only for longitude and latitude. */
  toMap(point: Point): Point {
    return this.origin ? pairs(this.#core.project(flatten([point]), this.origin, true))[0] : point;
  }

  fromMap(point: Point): Point {
    return this.origin ? pairs(this.#core.project(flatten([point]), this.origin, false))[0] : point;
  }

  /** Whether the point is in free space, which includes the walls. */
  contains(point: Point): boolean {
    return this.#core.calls.contains(this.#use(), ...xy(point)) !== 0;
  }

  /** Uniform random points in free space. */
  sample(count: number, seed = 0): Point[] {
    const room = new Float64Array(2 * Math.floor(count));
    return this.#core.lending((lend) => {
      const address = lend(room);
      this.#core.calls.sample(this.#use(), seed, room.length / 2, address);
      return pairs(this.#core.doubles(address, room.length));
    });
  }

  /** What the observer sees, or null when it is outside free space. */
  region(point: Point, view: View = {}): Region | null {
    const core = this.#core;
    const status = core.calls.region(this.#use(view), ...xy(point));
    if (!core.check(status)) return null;
    const [atX, atY, count, points, vertices, edges, lobeCount, lobes, measures] =
      core.answers(status);
    const values = core.doubles(measures, MEASURES.length);
    const region: Partial<Record<keyof Region, unknown>> = {
      observer: [atX, atY],
      range: view.range ?? Infinity,
      points: core.doubles(points, 2 * count),
      vertices: core.integers(vertices, count),
      edges: core.integers(edges, count),
      lobes: core.sizes(lobes, lobeCount + 1),
    };
    MEASURES.forEach((name, i) => (region[name] = values[i]));
    return region as Region;
  }

  /**
   * The region as GeoJSON in the input's coordinates, or null when outside. No chord strays from an
   * arc by more than `deviation`, which is a ten-thousandth of the range by default.
   */
  regionGeoJSON(point: Point, view: View & { deviation?: number } = {}): MultiPolygon | null {
    const status = this.#core.calls.exportRegion(
      this.#use(view),
      ...xy(point),
      view.deviation ?? 0,
    );
    return this.#core.check(status) ? this.#polygons(this.#core.answers(status)[0]) : null;
  }

  /** One measure of each observer's region; NaN for those outside. */
  measure(observers: readonly Point[], measure: Measure = "area", view?: View): Float64Array {
    const core = this.#core;
    const count = observers.length;
    if (!MEASURES.includes(measure)) throw new TeavisError("invalid", `no measure is "${measure}"`);
    return core.lending((lend) => {
      const [points, values] = [lend(flatten(observers)), lend(new Float64Array(count))];
      core.check(
        core.calls.measure(this.#use(view), points, count, MEASURES.indexOf(measure), values),
      );
      return core.doubles(values, count);
    });
  }

  /** The mesh edges that the view crosses: two vertices for each expansion. */
  expandedEdges(point: Point, view?: View): Int32Array {
    const core = this.#core;
    const status = core.calls.expandedEdges(this.#use(view), ...xy(point));
    if (!core.check(status)) return new Int32Array();
    const [address, count] = core.answers(status);
    return core.integers(address, count);
  }

  /** False too when either point is outside. */
  sees(from: Point, to: Point, view?: Pick<View, "range" | "snap">): boolean {
    const status = this.#core.calls.sees(this.#use(view), ...xy(from), ...xy(to));
    return this.#core.check(status) && this.#core.answers(status)[0] !== 0;
  }

  /** Where a ray ends, or null when it starts outside. */
  ray(from: Point, heading: number, view?: Pick<View, "range" | "snap">): Hit | null {
    const status = this.#core.calls.ray(this.#use(view), ...xy(from), heading);
    if (!this.#core.check(status)) return null;
    const [x, y, distance, wall] = this.#core.answers(status);
    return { point: [x, y], distance, wall: wall < 0 ? null : wall };
  }

  /** A shortest path, or null when an end is outside or no path within range joins them. */
  path(from: Point, to: Point, view?: Pick<View, "range" | "snap">): Path | null {
    const status = this.#core.calls.path(this.#use(view), ...xy(from), ...xy(to));
    if (!this.#core.check(status)) return null;
    const [points, count, length] = this.#core.answers(status);
    return { points: pairs(this.#core.doubles(points, 2 * count)), length };
  }

  /** What the observers see in all. `view` gives whatever a camera leaves out. */
  cover(observers: readonly (Point | Camera)[], view: View = {}): Cover {
    const cameras = observers.map((each): Camera => ("length" in each ? { at: each } : each));
    const views = Float64Array.from([
      ...cameras.map(({ range }) => range ?? view.range ?? Infinity),
      ...cameras.map(({ heading }) => heading ?? view.heading ?? 0),
      ...cameras.map(({ fov }) => fov ?? view.fov ?? TURN),
    ]);
    return this.#cover(
      cameras.map(({ at }) => at),
      view,
      views,
    );
  }

  /** What is seen from anywhere along a route, exactly. */
  coverRoute(route: readonly Point[], view: Pick<View, "range"> = {}): Cover {
    return this.#cover(route, view, null);
  }

  #cover(points: readonly Point[], view: View, views: Float64Array | null): Cover {
    const core = this.#core;
    const [area, fraction, seen, unseen] = core.lending((lend) => {
      const addresses = [lend(flatten(points)), lend(views)];
      return core.answers(
        core.calls.cover(this.#use(view), addresses[0], points.length, addresses[1]),
      );
    });
    return { area, fraction, seen: this.#polygons(seen), unseen: this.#polygons(unseen) };
  }

  #polygons(address: number): MultiPolygon {
    const core = this.#core;
    const [polygonCount, polygonStarts, ringCount, ringStarts, pointCount, flat] = core.answers(
      core.calls.polygons(address),
    );
    const split = <T>(items: T[], starts: number, count: number): T[][] => {
      const ends = core.sizes(starts, count && count + 1);
      return Array.from({ length: count }, (_, i) => items.slice(ends[i], ends[i + 1]));
    };
    const rings = split(pairs(core.doubles(flat, 2 * pointCount)), ringStarts, ringCount);
    for (const ring of rings) ring.push([...ring[0]]);
    return { type: "MultiPolygon", coordinates: split(rings, polygonStarts, polygonCount) };
  }

  /** A new map with more obstacles and walls, a Delaunay mesh, and its walls numbered afresh. */
  with(shapes: Pick<Shapes, "obstacles" | "walls">, progress: Progress = {}): VisibilityMap {
    const core = this.#core;
    const handle = buildShapes(core, shapes, progress, this.#use());
    return new VisibilityMap(core, handle);
  }

  /** A new map with the same walls and answers, and a mesh that makes regions cheaper. */
  optimized(options: MeshOptions = {}): VisibilityMap {
    const core = this.#core;
    const { kind = "optimal", range = Infinity, workload = [], seed = 0 } = options;
    let number = 0;
    for (; core.calls.meshName(number); number++)
      if (core.text(core.calls.meshName(number)) === kind) break;
    if (!core.calls.meshName(number)) throw new TeavisError("invalid", `no mesh is "${kind}"`);
    const [handle] = core.lending((lend) => {
      const points = lend(flatten(workload));
      return core.watched(options, () =>
        core.answers(
          core.calls.optimize(this.#use(), number, range, points, workload.length, seed),
        ),
      );
    });
    return new VisibilityMap(core, handle);
  }

  /** The exact mean expansions of a uniform observer with no range. */
  expectedExpansions(progress: Progress = {}): number {
    const core = this.#core;
    return core.watched(
      progress,
      () => core.answers(core.calls.expectedExpansions(this.#use()))[0],
    );
  }

  /** The map and its mesh as a .tvm file. */
  toBytes(): Uint8Array<ArrayBuffer> {
    const core = this.#core;
    const size = core.calls.encodedSize(this.#use()) >>> 0;
    return core.lending((lend) => {
      const address = lend(new Uint8Array(size));
      core.check(core.calls.encode(this.#use(), address, size));
      return core.bytes(address, size);
    });
  }
}
