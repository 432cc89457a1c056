/** What the playground holds: a map and its edits, its meshes, the observer and the pins. */
import type {
  Camera,
  Cover,
  Point,
  ReadOptions,
  Region,
  Ring,
  Teavis,
  VisibilityMap,
} from "../src/index.js";
import type { Mesh, Workers } from "./jobs.js";
import { notify } from "./toasts.js";
import type { Viewport } from "./viewport.js";

export type Lens = Required<Omit<Camera, "at">>;
export type Pin = Required<Camera>;

export interface Edit {
  readonly kind: "wall" | "obstacle";
  readonly points: Ring;
}

/** What the observer sees now. */
export interface Sight {
  readonly region: Region | null;
  /** Two vertices for each edge crossed; empty while the mesh is hidden. */
  readonly expanded: Int32Array;
  readonly counts: Partial<Record<Mesh, number>>;
}

const SNAP_PIXELS = 10; // keeps the light from flickering as the pointer crosses a wall

export class Scene {
  map: VisibilityMap;
  name = "";
  inMetres = false;
  lens: Lens = { range: Infinity, heading: Math.PI / 4, fov: 2 * Math.PI };
  observer: Point = [0, 0];
  pins: readonly Pin[] = [];
  cover: Cover | null = null;
  /** All that are asked for, some of which the map may still be waiting for. */
  edits: readonly Edit[] = [];
  showMesh = false;
  mesh: Mesh = "cdt";
  meshes: Record<Mesh, { map: VisibilityMap; mean: number }> | null = null;
  /** Where the observer goes when the pointer leaves the map. */
  private home: Point = [0, 0];
  private built: readonly Edit[] = [];
  private unedited: Uint8Array;

  constructor(
    private readonly teavis: Teavis,
    readonly workers: Workers,
    private readonly viewport: Viewport,
    readonly changed: () => void,
  ) {
    this.map = teavis.fromShapes({ bounds: [0, 0, 1, 1] });
    this.unedited = this.map.toBytes();
  }

  /** The map with the mesh that is chosen. */
  get shown(): VisibilityMap {
    return this.meshes?.[this.mesh].map ?? this.map;
  }

  get pendingEdits(): readonly Edit[] {
    return this.edits.filter((edit) => !this.built.includes(edit));
  }

  look(): Sight {
    const snap = SNAP_PIXELS / this.viewport.scale;
    const region = this.shown.region(this.observer, { ...this.lens, snap });
    if (!region) return { region, expanded: new Int32Array(), counts: {} };
    const counts = { [this.shown.mesh]: region.expansions };
    const other = this.mesh === "cdt" ? "optimal" : "cdt";
    if (this.meshes)
      counts[other] = this.meshes[other].map.region(region.observer, this.lens)?.expansions ?? 0;
    const expanded = this.showMesh
      ? this.shown.expandedEdges(region.observer, this.lens)
      : new Int32Array();
    return { region, expanded, counts };
  }

  /** For a small map that is known to be good. */
  openExample(name: string, text: string, start: Point): void {
    this.workers.cancel();
    this.start(name, this.teavis.parse(text), start, true);
  }

  /** Gives its warnings, or null when it is refused or cancelled: the present map then stays. */
  async openFile(file: File, options: ReadOptions): Promise<string[] | null> {
    const given = { file, options: { ...options, name: file.name } };
    try {
      const opened = await this.workers.run("open", given, `Opening ${file.name}`);
      if (!opened) return null;
      const map = this.teavis.parse(opened.bytes);
      const places = map.sample(32);
      const areas = map.measure(places);
      this.start(file.name, map, places[areas.indexOf(Math.max(...areas))], map.origin !== null);
      return opened.warnings;
    } catch (error) {
      notify(error);
      return null;
    }
  }

  private start(name: string, map: VisibilityMap, observer: Point, inMetres: boolean): void {
    this.name = name;
    this.inMetres = inMetres;
    this.unedited = map.toBytes();
    this.edits = this.built = this.pins = [];
    this.lens = { ...this.lens, range: Infinity };
    this.observer = this.home = observer;
    this.viewport.fit(map.bounds);
    notify(null);
    this.replaceMap(map);
  }

  private replaceMap(map: VisibilityMap): void {
    for (const old of [this.map, this.meshes?.cdt.map, this.meshes?.optimal.map]) old?.free();
    this.map = map;
    this.meshes = null;
    this.setPins(this.pins.filter(({ at }) => map.contains(at)));
    void this.compareMeshes();
  }

  async setEdits(edits: readonly Edit[]): Promise<void> {
    if (this.workers.running === "open") return;
    this.edits = edits;
    this.changed();
    const rings = (kind: Edit["kind"]): Ring[] =>
      edits.filter((edit) => edit.kind === kind).map(({ points }) => points);
    const shapes = { walls: rings("wall"), obstacles: rings("obstacle").map((ring) => [ring]) };
    try {
      if (edits.length === 0) this.workers.cancel();
      const bytes = edits.length
        ? await this.workers.run("edit", { map: this.unedited, shapes }, "Rebuilding the map")
        : this.unedited;
      if (bytes) {
        this.built = edits;
        this.replaceMap(this.teavis.parse(bytes));
      }
    } catch (error) {
      notify(error);
    }
    if (this.edits === edits) this.edits = this.built;
    this.changed();
  }

  undo(): void {
    if (this.edits.length > 0) void this.setEdits(this.edits.slice(0, -1));
  }

  setMesh(show: boolean, mesh: Mesh): void {
    [this.showMesh, this.mesh] = [show, mesh];
    if (!show && this.workers.running === "compare") this.workers.cancel();
    this.changed();
    void this.compareMeshes();
  }

  private async compareMeshes(): Promise<void> {
    if (!this.showMesh || this.meshes || this.workers.running) return;
    try {
      const given = { map: this.map.toBytes() };
      const made = await this.workers.run("compare", given, "Optimising the mesh");
      if (!made) return;
      const [cdt, optimal] = [made.cdt, made.optimal].map(({ bytes, mean }) => ({
        map: this.teavis.parse(bytes),
        mean,
      }));
      this.meshes = { cdt, optimal };
    } catch (error) {
      notify(error);
    } finally {
      this.changed();
    }
  }

  /** With `stay`, the observer also comes back here whenever the pointer leaves the map. */
  moveObserver(to: Point, stay = false): void {
    this.observer = to;
    if (stay) this.home = to;
    this.changed();
  }

  sendObserverHome(): void {
    this.moveObserver(this.home);
  }

  /** Adjusts the pin that the observer stands on too. */
  setLens(change: Partial<Lens>): void {
    this.lens = { ...this.lens, ...change };
    if (this.pins.some(({ at }) => at === this.observer))
      this.setPins(
        this.pins.map((pin) => (pin.at === this.observer ? { ...pin, ...this.lens } : pin)),
      );
    this.changed();
  }

  pinObserver(): void {
    const at = this.look().region?.observer;
    if (!at) return;
    const others = this.pins.filter((pin) => pin.at[0] !== at[0] || pin.at[1] !== at[1]);
    this.moveObserver(at, true);
    this.setPins([...others, { at, ...this.lens }]);
  }

  setPins(pins: readonly Pin[]): void {
    this.pins = pins;
    this.cover = pins.length > 0 ? this.map.cover(pins) : null;
    this.changed();
  }
}
