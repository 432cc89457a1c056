/** Brings the figures and controls into line with the scene, once a frame. */
import { element, formatNumber, formatShare, input, radios, setText } from "./dom.js";
import type { Scene, Sight } from "./scene.js";
import type { Viewport } from "./viewport.js";

const SCALE_BAR = 120; // pixels, at most

const length = (scene: Scene, value: number): string =>
  formatNumber(value) + (scene.inMetres ? " m" : "");

const counted = (count: number, noun: string): string =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

function setBar(id: string, share: number): void {
  element(id).style.width = `${(100 * share).toFixed(1)}%`;
}

function showSlider(id: string, text: string, value?: number): void {
  if (value !== undefined && input(id).valueAsNumber !== value) input(id).valueAsNumber = value;
  if (element(`${id}-text`).textContent === text) return;
  setText(`${id}-text`, text);
  input(id).setAttribute("aria-valuetext", text);
}

function showView(scene: Scene, { region }: Sight): void {
  setText("area", region ? formatNumber(region.area) + (scene.inMetres ? " m²" : "") : "Nothing");
  setText(
    "share",
    region ? `${formatShare(region.area / scene.map.area)} of the map` : "outside free space",
  );
  const { range } = scene.lens;
  const [fov, heading] = [scene.lens.fov, scene.lens.heading].map((angle) =>
    Math.round((angle * 180) / Math.PI),
  );
  if (range === Infinity) showSlider("range", "no limit", 100);
  else showSlider("range", length(scene, range));
  showSlider("fov", fov === 360 ? "all round" : `${String(fov)}°`, fov);
  showSlider("heading", `${String(heading)}°`, heading);
}

function showCover({ cover, pins }: Scene): void {
  element("cover").hidden = input("unpin").disabled = cover === null;
  element("no-pins").hidden = cover !== null;
  if (!cover) return;
  setBar("cover-bar", cover.fraction);
  setText("covered", `${formatShare(cover.fraction)} seen by ${counted(pins.length, "pin")}`);
  setText("blind", `${formatShare(1 - cover.fraction)} blind`);
}

function showMesh(scene: Scene, { counts }: Sight): void {
  const { meshes, workers } = scene;
  const most = Math.max(counts.cdt ?? 0, counts.optimal ?? 0, 2 * (meshes?.cdt.mean ?? 1));
  for (const kind of ["cdt", "optimal"] as const) {
    const count = counts[kind];
    setBar(`${kind}-bar`, (count ?? 0) / most);
    const missing = workers.running === "compare" ? "…" : meshes ? "" : "try it";
    setText(
      `${kind}-count`,
      count === undefined ? (kind === scene.map.mesh ? "" : missing) : counted(count, "edge"),
    );
  }
  input("show-mesh").checked = scene.showMesh;
  const chosen = meshes || workers.running ? scene.mesh : scene.map.mesh;
  for (const radio of radios("mesh")) radio.checked = radio.value === chosen;
  const saving = meshes && meshes.cdt.mean > 0 ? 1 - meshes.optimal.mean / meshes.cdt.mean : null;
  const tip = scene.name === "Gallery" ? " Long, rough passages gain more: try the cave." : "";
  setText(
    "saving",
    saving === null
      ? ""
      : `Over the whole map, the optimal mesh saves ${formatShare(Math.max(saving, 0))}.${tip}`,
  );
}

function showScale(scene: Scene, { scale }: Viewport): void {
  const most = SCALE_BAR / scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const round = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
  setText("scale-text", length(scene, round));
  element("scale-bar").style.width = `${(round * scale).toFixed(1)}px`;
}

export function showReadouts(scene: Scene, viewport: Viewport, sight: Sight): void {
  showView(scene, sight);
  showCover(scene);
  showMesh(scene, sight);
  showScale(scene, viewport);
  setText("map-facts", `${formatNumber(scene.map.vertices.length / 2)} vertices.`);
  input("undo").disabled = scene.edits.length === 0;
}
