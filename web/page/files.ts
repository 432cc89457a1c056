/** Maps in, from the examples or the user's files; regions and maps out. */
import cave from "../../examples/maps/cave.geojson";
import gallery from "../../examples/maps/gallery.geojson";
import town from "../../examples/maps/town.geojson";
import type { Point, ReadOptions } from "../src/index.js";
import { element, input, onClick } from "./dom.js";
import type { Scene } from "./scene.js";
import { notify } from "./toasts.js";

const EXAMPLES: { name: string; text: string; start: Point }[] = [
  { name: "Gallery", text: gallery, start: [22.6, 15.4] },
  { name: "Town", text: town, start: [196, 136] },
  { name: "Cave", text: cave, start: [78, 52] },
];

function download(scene: Scene, ending: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([content]));
  link.download = scene.name.replace(/\.\w+$/, "").toLowerCase() + ending;
  link.click();
  setTimeout(URL.revokeObjectURL.bind(URL, link.href), 60000);
}

/** In the input's coordinates, with angles in degrees as the command takes them. */
function exportRegion(scene: Scene): void {
  const { map, lens } = scene;
  const { region } = scene.look();
  if (!region) {
    notify("The observer is outside free space, so there is no region to export.");
    return;
  }
  const [x, y] = map.fromMap(region.observer);
  const [heading, fov] = [lens.heading, lens.fov].map((angle) =>
    Math.round((angle * 180) / Math.PI),
  );
  const { area, perimeter, range } = region;
  const properties = { x, y, range, heading, fov, area, perimeter };
  const collection = {
    type: "FeatureCollection",
    crs: map.crs && !map.origin ? { type: "name", properties: { name: map.crs } } : undefined,
    features: [{ type: "Feature", properties, geometry: map.regionGeoJSON(region.observer, lens) }],
  };
  download(scene, "-region.geojson", JSON.stringify(collection) + "\n");
}

/** What the user should know of how a file was read. */
function remarkOn({ map, name }: Scene, obstacles: boolean, warnings: string[]): string | null {
  const [left, bottom, right, top] = map.bounds;
  const sparse = map.area < 0.3 * (right - left) * (top - bottom) && /json$/i.test(name);
  const remarks = [
    map.origin && "The coordinates are taken as longitude and latitude, so lengths are in metres.",
    sparse && !obstacles && "If the polygons are buildings, set “Its polygons are” to obstacles.",
  ];
  return [...remarks, ...warnings].filter(Boolean).join(" ") || null;
}

function connectDropping(open: (file: File | undefined) => void): void {
  for (const type of ["dragover", "dragleave", "drop"] as const)
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
}

export function connectFiles(scene: Scene): void {
  const menu = element("maps") as HTMLSelectElement;
  /** The user's last good file, which follows the examples in the menu. */
  let own: File | undefined;
  let chosen = 0;

  const openFile = async (file: File | undefined): Promise<void> => {
    const polygons = input("polygons").value as ReadOptions["polygons"];
    const warnings = file && (await scene.openFile(file, { polygons }));
    if (warnings) {
      own = file;
      chosen = EXAMPLES.length;
      menu.options[chosen] = new Option(file.name);
      notify(remarkOn(scene, polygons === "obstacles", warnings));
    }
    menu.selectedIndex = chosen;
  };
  const openChosen = (): void => {
    const example = EXAMPLES.at(menu.selectedIndex);
    if (example) {
      chosen = menu.selectedIndex;
      scene.openExample(example.name, example.text, example.start);
    } else void openFile(own);
  };

  menu.append(...EXAMPLES.map(({ name }) => new Option(name)));
  menu.addEventListener("change", openChosen);
  input("polygons").addEventListener("change", () => {
    if (chosen === EXAMPLES.length) void openFile(own);
  });
  input("file").addEventListener("change", () => {
    void openFile(input("file").files?.[0]);
    input("file").value = "";
  });
  connectDropping((file) => void openFile(file));
  onClick("open", () => {
    input("file").click();
  });
  onClick("export", () => {
    exportRegion(scene);
  });
  onClick("save", () => {
    download(scene, ".tvm", scene.shown.toBytes());
  });
  openChosen();
}
