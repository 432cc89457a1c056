// The native command, whose answers the WebAssembly build must repeat. TEAVIS names its program.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

export const GALLERY = inProject("examples/maps/gallery.geojson");
export const CASES = inProject("tests/data/cases");

/** Runs a verb on a map's content, and returns its standard output. */
export function teavis(verb, map, ...flags) {
  const program = process.env.TEAVIS ?? inProject("build/teavis");
  return execFileSync(program, [verb, "-", ...flags.map(String)], { input: map, stdio: "pipe" });
}

/** The first row of the verb's CSV, as numbers by column. */
export function firstRow(verb, map, ...flags) {
  const [header, row] = String(teavis(verb, map, "--format", "csv", ...flags))
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return Object.fromEntries(header.map((name, i) => [name, Number(row[i])]));
}

/** Two houses and a fence, in longitude and latitude. */
export const HAMLET = JSON.stringify({
  type: "FeatureCollection",
  features: [
    [
      "east",
      "Polygon",
      [
        [
          [8.002, 50, 7],
          [8.003, 50, 7],
          [8.003, 50.001, 7],
          [8.002, 50, 7],
        ],
      ],
    ],
    [
      2,
      "MultiPolygon",
      [
        [
          [
            [8, 50],
            [8.001, 50],
            [8.001, 50.001],
            [8, 50.001],
            [8, 50],
          ],
        ],
      ],
    ],
    [
      "fence",
      "LineString",
      [
        [8, 50.002],
        [8.002, 50.0015],
      ],
    ],
    ["well", "Point", [9, 51]],
  ].map(([id, type, coordinates]) => ({
    type: "Feature",
    id,
    properties: null,
    geometry: { type, coordinates },
  })),
});

/** A room of 20 by 10 with a square pillar, in TriVis text. */
export const PILLAR_ROOM =
  "[SCALE]\n2\n\n[BORDER]\n0 0\n10 0\n10 5\n0 5\n\n[OBSTACLE]\n4 2\n4 3\n5 3\n5 2\n";
