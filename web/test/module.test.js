import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { EdgeKind, load, TeavisError, traceRegion } from "../dist/teavis.js";
import { CASES, firstRow, GALLERY, HAMLET, PILLAR_ROOM, teavis as native } from "./native.js";

const teavis = await load();
const box = (x0, y0, x1, y1) => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const room = teavis.fromShapes({
  free: [[box(0, 0, 20, 10)]],
  walls: [
    [
      [10, 0],
      [10, 6],
    ],
  ],
});
const gallery = fs.readFileSync(GALLERY);

function near(got, wanted, share = 1e-12) {
  assert.ok(Math.abs(got - wanted) <= share * Math.abs(wanted), `${got} is not ${wanted}`);
}

test("a region has its area, and there is none outside", () => {
  near(room.region([5, 6]).area, 140);
  assert.equal(room.region([-1, 6]), null);
  assert.deepEqual(room.region([-1, 6], { snap: 2 }).observer, [0, 6]);
  assert.deepEqual(
    [
      ...room.measure([
        [5, 6],
        [-1, 6],
      ]),
    ],
    [140, NaN],
  );
});

test("a cone with a range is a sector with true arcs", () => {
  const region = room.region([5, 5], { range: 2, heading: 1, fov: 4 });
  near(region.area, 8);
  near(region.perimeter, 12);
  assert.ok(region.edges.includes(EdgeKind.coneSide));
  let sweep = 0;
  const skip = () => {};
  const arc = (x, y, radius, start, end) => (sweep += (end - start + 2 * Math.PI) % (2 * Math.PI));
  traceRegion({ moveTo: skip, lineTo: skip, closePath: skip, arc }, region);
  near(sweep, 4);
});

test("sight lines, rays and paths respect a thin wall", () => {
  assert.equal(room.sees([6, 3], [14, 3]), false);
  assert.equal(room.sees([6, 6], [14, 6]), true);
  assert.equal(room.sees([6, 6], [14, 6], { range: 7 }), false);
  const hit = room.ray([6, 3], 0);
  assert.deepEqual([hit.point, hit.distance, room.wall(hit.wall).thin], [[10, 3], 4, true]);
  assert.equal(room.ray([6, 3], 0, { range: 1 }).wall, null);
  assert.deepEqual(room.path([6, 3], [14, 3]), {
    points: [
      [6, 3],
      [10, 6],
      [14, 3],
    ],
    length: 10,
  });
  assert.equal(room.path([6, 3], [14, 3], { range: 9 }), null);
});

test("cover joins points and cameras, or follows a route", () => {
  const cover = room.cover([[5, 6], { at: [20, 0], heading: 0.75 * Math.PI, range: 2 }]);
  near(cover.area, 140 + Math.PI, 1e-4);
  assert.equal(cover.unseen.coordinates.length, 1);
  near(
    room.coverRoute([
      [5, 8],
      [15, 8],
    ]).fraction,
    1,
  );
});

test("shapes and cells that are nested wrongly are told so", () => {
  assert.throws(() => teavis.fromShapes({ free: [box(0, 0, 1, 1)] }), /level of nesting/);
  assert.throws(() => room.with({ walls: box(1, 1, 2, 2) }), /level of nesting/);
  assert.throws(() => teavis.fromGrid({ blocked: [[0], [0]], columns: 1 }), /flat array/);
  assert.throws(() => teavis.fromGrid({ blocked: "0001", columns: 2 }), /flat array/);
});

test("a grid's cells become walls", () => {
  const map = teavis.fromGrid({ blocked: [0, 0, 0, 0, true, 256], columns: 3, step: 2 });
  assert.equal(map.area, 16);
  assert.deepEqual([map.contains([1, 3]), map.contains([3, 3])], [true, false]);
});

test("the optimal mesh gives the same regions for fewer expansions, and is kept in .tvm", () => {
  const map = teavis.parse(gallery);
  const optimal = teavis.parse(map.optimized().toBytes());
  assert.equal(optimal.mesh, "optimal");
  assert.ok(optimal.expectedExpansions() < 0.95 * map.expectedExpansions());
  for (const at of map.sample(20)) {
    near(optimal.region(at).area, map.region(at).area);
    assert.equal(optimal.expandedEdges(at).length, 2 * optimal.region(at).expansions);
  }
  assert.equal(
    firstRow("region", optimal.toBytes(), "--at", "3,9").area,
    optimal.region([3, 9]).area,
  );
});

test("progress can cancel or throw, and the library goes on", () => {
  const map = teavis.parse(gallery);
  assert.throws(() => map.optimized({ onProgress: () => false }), { status: "cancelled" });
  assert.throws(() => map.optimized({ onProgress: () => assert.fail("mine") }), /mine/);
  assert.ok(map.region([3, 9]).area > 0);
});

test("adding to a finished map keeps its rooms, islands and thin walls", () => {
  const nested = teavis.fromShapes({
    free: [[box(0, 0, 10, 10), box(2, 2, 8, 8)], [box(4, 4, 6, 6)]],
    walls: [[...box(4.5, 4.5, 5.5, 5.5), [4.5, 4.5]]],
  });
  const edited = nested.with({ obstacles: [[box(-1, -1, 1, 1)]] });
  assert.deepEqual([edited.area, edited.region([5, 5]).area], [67, 1]);
  for (const name of fs.readdirSync(CASES).filter((each) => each.endsWith(".wkt"))) {
    const map = teavis.parse(
      native("mesh", fs.readFileSync(join(CASES, name)), "--kind", "cdt", "--format", "tvm"),
    );
    const [points, copy] = [map.sample(20), map.with({})];
    near(copy.area, map.area);
    for (const at of points) near(copy.region(at).area, map.region(at).area, 1e-9);
  }
});

test("GeoJSON in longitude and latitude means what it does to the command", () => {
  const map = teavis.parse(HAMLET, { polygons: "obstacles" });
  const at = [8.0015, 50.0005];
  near(map.area, firstRow("info", HAMLET, "--polygons", "obstacles").area, 1e-9);
  near(
    map.region(map.toMap(at), { range: 90 }).area,
    firstRow("region", HAMLET, "--polygons", "obstacles", "--at", at, "--range", 90).area,
    1e-9,
  );
  assert.equal(map.label(map.ray(map.toMap(at), Math.PI / 2).wall), "fence");
  assert.equal(map.label(map.ray(map.toMap(at), Math.PI).wall), "2");
  const [ring] = map.regionGeoJSON(map.toMap(at)).coordinates[0];
  assert.deepEqual(ring[0], ring.at(-1));
  assert.ok(ring.every(([x, y]) => Math.hypot(x - at[0], y - at[1]) < 0.01));
  assert.equal(teavis.parse(HAMLET, { coords: "planar" }).origin, null);
});

test("bad input throws an error that names the cause", () => {
  const refuses = (work, pattern) =>
    assert.throws(work, (error) => error instanceof TeavisError && pattern.test(error.message));
  refuses(
    () => teavis.parse(HAMLET.slice(0, -9), { name: "cut.geojson" }),
    /^cut\.geojson: .*JSON/,
  );
  refuses(() => teavis.parse(HAMLET.replace("8.003", '"x"')), /feature 1: a position/);
  refuses(
    () => teavis.parse(PILLAR_ROOM.replace("10 5", "10 five"), { name: "a.txt" }),
    /a\.txt.*7/,
  );
  refuses(() => teavis.parse(room.toBytes().slice(0, -3), { name: "a.tvm" }), /a\.tvm/);
  refuses(() => teavis.parse("POLYGON((0 0,1 0,1 1,0 0))"), /teavis mesh/);
  refuses(() => room.region([NaN, 0]), /./);
  refuses(() => room.sees([1, 1], [null, 1]), /nan/);
  refuses(() => room.measure([[null, 1]]), /observer 0/);
  refuses(() => room.region([1, 1], { range: -1 }), /range/);
  const freed = teavis.parse(PILLAR_ROOM);
  freed.free();
  freed.free();
  refuses(() => freed.region([1, 1]), /freed/);
});

test("the packed module runs the manual's example, which its types accept", (context) => {
  const folder = fs.mkdtempSync(join(tmpdir(), "teavis-"));
  context.after(() => fs.rmSync(folder, { recursive: true }));
  const web = fileURLToPath(new URL("..", import.meta.url));
  const run = (program, ...values) =>
    String(execFileSync(program, values, { cwd: folder, stdio: "pipe" })).trim();
  const [, example] = /```js\n(.*?)```/s.exec(
    fs.readFileSync(join(web, "../docs/javascript.md"), "utf8"),
  );
  fs.writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  fs.writeFileSync(join(folder, "first.js"), example);
  run(
    "npm",
    "install",
    "--offline",
    "--no-audit",
    `./${run("npm", "pack", "--ignore-scripts", web)}`,
  );
  const promised = [...example.matchAll(/console\.log.*\/\/ (.*)/g)].map((match) => match[1]);
  assert.deepEqual(run(process.execPath, "first.js").split("\n"), promised);
  const tsc = join(web, "node_modules/typescript/bin/tsc");
  run(
    process.execPath,
    tsc,
    "--noEmit",
    "--strict",
    "--allowJs",
    "--checkJs",
    "--module",
    "nodenext",
    "first.js",
  );
});
