/** Handing shapes and files to the library's reader. Each function returns a new map's handle. */
import { type Core, flatten } from "./core.js";
import { readGeoJSON } from "./geojson.js";
import {
  type Grid,
  type Polygon,
  type ReadOptions,
  type Ring,
  type Shapes,
  TeavisError,
} from "./types.js";

const Role = { free: 0, obstacle: 1, hole: 2, thinWall: 3 } as const;
const POLYGONS = ["free", "obstacles", "rooms"];
const COORDS = [undefined, "planar", "lonlat"];

/** `finish` gives the status of the call that makes the map. */
function read(core: Core, options: ReadOptions, finish: () => number): number {
  const polygons = POLYGONS.indexOf(options.polygons ?? "free");
  const coords = COORDS.indexOf(options.coords);
  if (polygons < 0)
    throw new TeavisError("invalid", 'polygons must be "free", "obstacles" or "rooms"');
  if (coords < 0) throw new TeavisError("invalid", 'coords must be "lonlat" or "planar"');
  if (core.reading) throw new TeavisError("invalid", "a map cannot be made while another is");
  return core.lending((lend) => {
    core.calls.beginReading(lend(options.name ?? null), polygons, coords);
    core.reading = true;
    try {
      return core.watched(options, () => core.answers(finish())[0]);
    } finally {
      core.calls.endReading();
      core.reading = false;
    }
  });
}

function addRing(core: Core, role: number, ring: Ring, label: string | null = null): void {
  if (typeof (ring[0] as unknown) === "number")
    throw new TeavisError(
      "invalid",
      "a level of nesting is missing: give arrays of walls and of polygons, each polygon an array of rings",
    );
  core.lending((lend) =>
    core.check(core.calls.addShape(role, lend(flatten(ring)), ring.length, lend(label))),
  );
}

function addPolygon(core: Core, role: number, polygon: Polygon, label: string | null = null): void {
  for (const [i, ring] of polygon.entries()) addRing(core, i === 0 ? role : Role.hole, ring, label);
}

/** `base` is the handle of a map to lay the shapes over, or 0. */
export function buildShapes(core: Core, shapes: Shapes, options: ReadOptions, base = 0): number {
  const { free = [], obstacles = [], walls = [], bounds } = shapes;
  return read(core, options, () => {
    for (const polygon of free) addPolygon(core, Role.free, polygon);
    for (const polygon of obstacles) addPolygon(core, Role.obstacle, polygon);
    for (const line of walls) addRing(core, Role.thinWall, line);
    const box = bounds ? Float64Array.of(bounds[0], bounds[1], bounds[2], bounds[3]) : null;
    return core.lending((lend) => core.calls.build(base, lend(box)));
  });
}

export function buildGrid(core: Core, grid: Grid, options: ReadOptions): number {
  const { columns, step = 1, origin: [x, y] = [0, 0] } = grid;
  if (!["number", "boolean", "undefined"].includes(typeof grid.blocked[0]))
    throw new TeavisError("invalid", "blocked must be one flat array of numbers or booleans");
  const blocked = Uint8Array.from(grid.blocked, (cell) => (cell ? 1 : 0));
  const rows = blocked.length / columns;
  if (!Number.isInteger(columns) || !Number.isInteger(rows) || rows < 1)
    throw new TeavisError("invalid", "the cells must fill whole rows");
  return read(core, options, () => {
    core.lending((lend) =>
      core.check(core.calls.addGrid(lend(blocked), columns, rows, x, y, step)),
    );
    return core.calls.build(0, 0);
  });
}

/** `source` is parsed GeoJSON, or its bytes. */
export function buildGeoJSON(core: Core, source: unknown, options: ReadOptions): number {
  const { shapes, crs } = readGeoJSON(source, options.name ?? "input");
  const role = options.polygons === "obstacles" ? Role.obstacle : Role.free;
  return read(core, options, () => {
    for (const { rings, line, label } of shapes)
      addPolygon(core, line ? Role.thinWall : role, rings, label);
    return core.lending((lend) => core.calls.assemble(lend(crs)));
  });
}

export function parseBytes(core: Core, bytes: Uint8Array, options: ReadOptions): number {
  return core.lending((lend) => {
    const file = [lend(bytes), bytes.length];
    const format = core.text(core.calls.detect(...file, lend(options.name ?? null)));
    if (format === "geojson") return buildGeoJSON(core, bytes, options);
    if (format === "auto" && bytes.length > 0)
      throw new TeavisError(
        "bad_file",
        `${options.name ?? "input"}: not a map in a known format, such as GeoJSON, TriVis text or .tvm`,
      );
    return read(core, options, () => core.calls.parse(...file));
  });
}
