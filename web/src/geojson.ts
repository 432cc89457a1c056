/** Finds the polygons and lines in GeoJSON. */
import { type Point, type Ring, TeavisError } from "./types.js";

const MAX_NESTING = 64;

/** A polygon's rings, or one line. */
interface Shape {
  rings: Ring[];
  line: boolean;
  label: string | null;
}

type Json = Record<string, unknown>;

function refuse(cause: string): never {
  throw new TeavisError("bad_file", cause);
}

function isObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function list(value: unknown, what: string): unknown[] {
  return Array.isArray(value) ? value : refuse(`${what} must be an array`);
}

function position(value: unknown): Point {
  const [x, y] = list(value, "a position");
  if (typeof x !== "number" || typeof y !== "number") refuse("a position needs two numbers");
  return [x, y];
}

function ring(value: unknown): Ring {
  return list(value, "a ring or line").map(position);
}

function addGeometry(shapes: Shape[], geometry: unknown, label: string | null, depth = 0): void {
  if (geometry === null || geometry === undefined) return;
  if (!isObject(geometry)) refuse("a geometry must be an object");
  if (depth > MAX_NESTING) refuse(`collections are nested over ${String(MAX_NESTING)} deep`);
  const { type, coordinates } = geometry;
  const parts = (): unknown[] =>
    String(type).startsWith("Multi") ? list(coordinates, '"coordinates"') : [coordinates];
  if (type === "GeometryCollection") {
    for (const member of list(geometry.geometries, '"geometries"'))
      addGeometry(shapes, member, label, depth + 1);
  } else if (type === "Polygon" || type === "MultiPolygon") {
    for (const part of parts())
      shapes.push({ rings: list(part, "a polygon").map(ring), line: false, label });
  } else if (type === "LineString" || type === "MultiLineString") {
    for (const part of parts()) shapes.push({ rings: [ring(part)], line: true, label });
  } else if (type !== "Point" && type !== "MultiPoint") {
    refuse(
      typeof type === "string"
        ? `"${type.slice(0, 40)}" is not a GeoJSON type`
        : 'a geometry has no "type"',
    );
  }
}

function addFeature(shapes: Shape[], feature: unknown): void {
  if (!isObject(feature)) refuse("it must be an object");
  if (feature.type !== "Feature") {
    addGeometry(shapes, feature, null);
    return;
  }
  const id = feature.id ?? (isObject(feature.properties) ? feature.properties.id : null);
  const label = typeof id === "string" || typeof id === "number" ? String(id) : null;
  addGeometry(shapes, feature.geometry, label);
}

/** Puts `place` before the message of any error of ours that `work` throws. */
function at<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof TeavisError)) throw error;
    throw new TeavisError(error.status, `${place}: ${error.message}`);
  }
}

function collect(root: Json): Shape[] {
  const shapes: Shape[] = [];
  const features = root.type === "FeatureCollection" ? list(root.features, '"features"') : [root];
  features.forEach((feature, i) => {
    at(`feature ${String(i + 1)}`, () => {
      addFeature(shapes, feature);
    });
  });
  return shapes.filter(({ rings }) => rings.length > 0 && rings[0].length > 0);
}

/** The system that the file names, as "EPSG:25832" where it can be. */
function namedSystem({ crs }: Json): string | null {
  if (typeof crs === "string") return namedSystem({ crs: { properties: { name: crs } } });
  const { name, code } = isObject(crs) && isObject(crs.properties) ? crs.properties : ({} as Json);
  if (typeof code === "number") return `EPSG:${String(code)}`;
  if (typeof name !== "string") return null;
  const epsg = /EPSG.*[:/](\d+)$/i.exec(name);
  return /CRS:?84$/i.test(name) ? "EPSG:4326" : epsg ? `EPSG:${epsg[1]}` : name;
}

function parseJson(bytes: Uint8Array): unknown {
  const [first, second] = bytes;
  const wide =
    first === 0xff || second === 0 ? "utf-16le" : first === 0xfe || first === 0 ? "utf-16be" : null;
  const text = new TextDecoder(wide ?? "utf-8").decode(bytes);
  try {
    // A sequence has one feature a line, perhaps after a record separator.
    const records = text
      .replaceAll("\x1e", "")
      .trim()
      .split(/(?<=\})\s*\n\s*(?=\{)/);
    return JSON.parse(records.length > 1 ? `[${records.join()}]` : records[0]);
  } catch (error) {
    return refuse(`not valid JSON (${(error as Error).message})`);
  }
}

/** `source` is parsed GeoJSON, or its bytes. */
export function readGeoJSON(
  source: unknown,
  name: string,
): { shapes: Shape[]; crs: string | null } {
  return at(name, () => {
    const parsed = source instanceof Uint8Array ? parseJson(source) : source;
    const root = Array.isArray(parsed) ? { type: "FeatureCollection", features: parsed } : parsed;
    if (!isObject(root)) refuse("GeoJSON must be an object");
    return { shapes: collect(root), crs: namedSystem(root) };
  });
}
