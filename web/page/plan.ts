/** The layer that the pointer does not change: floor, cover, mesh and walls. */
import type { Cover, VisibilityMap } from "../src/index.js";
import { COLOURS, type Ink } from "./ink.js";

const RIM = 0.009; // of solid round the map, as a share of its longer side

interface Outline {
  /** The vertices of each ring of walls. */
  rings: number[][];
  /** Two vertices for each edge. */
  thinWalls: number[];
  meshEdges: number[];
}

const outlines = new WeakMap<VisibilityMap, Outline>();

function outlineOf(map: VisibilityMap): Outline {
  const known = outlines.get(map);
  if (known) return known;
  const outline: Outline = { rings: [], thinWalls: [], meshEdges: [] };
  const traced = new Uint8Array(map.wallCount);
  for (let start = 0; start < map.wallCount; start++) {
    const ring = [];
    for (let index = start; !traced[index];) {
      const { from, to, next, thin } = map.wall(index);
      traced[index] = 1;
      ring.push(from);
      if (thin && from < to) outline.thinWalls.push(from, to);
      index = next;
    }
    if (ring.length > 2) outline.rings.push(ring);
  }
  // An inner edge runs upward in just one of its two triangles.
  map.triangles.forEach((from, i) => {
    const to = map.triangles[i % 3 === 2 ? i - 2 : i + 1];
    if (from < to) outline.meshEdges.push(from, to);
  });
  outlines.set(map, outline);
  return outline;
}

function tracePlate(ink: Ink, { bounds }: VisibilityMap, rim: number): void {
  const pad = rim * Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1]);
  const [left, bottom, right, top] = bounds.map((side, i) => (i < 2 ? side - pad : side + pad));
  ink.context.beginPath();
  ink.ring([
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ]);
}

export function paintPlan(ink: Ink, map: VisibilityMap, cover: Cover | null, mesh: boolean): void {
  const { rings, thinWalls, meshEdges } = outlineOf(map);
  const { vertices } = map;
  // Lines grow thinner where walls are crowded on the stage.
  const spacing = ink.viewport.scale * Math.sqrt(map.area / map.wallCount);
  const weight = Math.min(Math.max(spacing / 20, 0.3), 1);
  ink.clear();
  tracePlate(ink, map, RIM / 2);
  ink.fill(cover ? COLOURS.unseen : COLOURS.floor);
  ink.context.beginPath();
  for (const ring of cover?.seen.coordinates.flat() ?? []) ink.ring(ring);
  ink.fill(COLOURS.seen);
  if (mesh) ink.edges(vertices, meshEdges, COLOURS.mesh, 0.6 * weight);

  tracePlate(ink, map, RIM);
  for (const ring of rings) {
    const last = ring[ring.length - 1];
    ink.moveTo(vertices[2 * last], vertices[2 * last + 1]);
    for (const vertex of ring) ink.lineTo(vertices[2 * vertex], vertices[2 * vertex + 1]);
  }
  ink.fill(COLOURS.solid);
  ink.stroke(COLOURS.solid, 0.7 * weight);
  ink.context.lineCap = "round";
  ink.edges(vertices, thinWalls, COLOURS.solid, 2.4 * weight);
  ink.context.lineCap = "butt";
}
