/** The WebAssembly instance: its calls, its memory and its errors. See ../wasm. */
import binary from "teavis:wasm";
import { type Point, type ReadOptions, TeavisError } from "./types.js";

type Call =
  | "_initialize"
  | "addGrid"
  | "addShape"
  | "assemble"
  | "beginReading"
  | "endReading"
  | "allocate"
  | "answers"
  | "build"
  | "contains"
  | "cover"
  | "describe"
  | "detect"
  | "encode"
  | "encodedSize"
  | "expandedEdges"
  | "expectedExpansions"
  | "exportRegion"
  | "freeMap"
  | "label"
  | "measure"
  | "meshName"
  | "message"
  | "optimize"
  | "parse"
  | "path"
  | "polygons"
  | "project"
  | "ray"
  | "region"
  | "release"
  | "sample"
  | "sees"
  | "setView"
  | "statusName";
type Exports = Record<Call, (...values: number[]) => number> & { memory: WebAssembly.Memory };

/** Lends memory that holds a copy of the data, and returns its address. */
export type Lend = (data: ArrayBufferView | string | null) => number;

type Listener = Pick<ReadOptions, "onProgress" | "onWarning">;

const OK = 0;
const UNREACHABLE = 2; // the last status that is an answer, not a failure
const NOT_SUPPORTED = 52; // WASI's errno

/** WebAssembly would take null for 0. It gets NaN, which the library refuses. */
export function xy([x, y]: Point): [number, number] {
  return [typeof x === "number" ? x : NaN, typeof y === "number" ? y : NaN];
}

export function flatten(points: readonly Point[]): Float64Array {
  const flat = new Float64Array(2 * points.length);
  points.forEach((point, i) => {
    [flat[2 * i], flat[2 * i + 1]] = xy(point);
  });
  return flat;
}

export function pairs(flat: Float64Array): [number, number][] {
  return Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]]);
}

export class Core {
  calls!: Exports;
  reading = false;
  private listener: Listener = {};
  private thrown: { error: unknown } | undefined;

  static async load(): Promise<Core> {
    const core = new Core();
    const module = await WebAssembly.compile(binary);
    const instance = await WebAssembly.instantiate(module, core.imports(module));
    core.calls = instance.exports as Exports;
    core.calls._initialize();
    return core;
  }

  /** The C library gets a clock and an empty environment, and no files. */
  private imports(module: WebAssembly.Module): WebAssembly.Imports {
    const system: WebAssembly.ModuleImports = {};
    for (const { name } of WebAssembly.Module.imports(module)) system[name] = () => NOT_SUPPORTED;
    const memory = (): DataView => new DataView(this.calls.memory.buffer);
    system.environ_get = () => OK;
    system.environ_sizes_get = (count: number, size: number) => {
      for (const address of [count, size]) memory().setUint32(address, 0, true);
      return OK;
    };
    system.clock_time_get = (_clock: number, _precision: bigint, address: number) => {
      memory().setBigUint64(address, BigInt(Math.round(performance.now() * 1e6)), true);
      return OK;
    };
    return {
      wasi_snapshot_preview1: system,
      host: {
        progress: (done: number) => this.guarded(() => this.listener.onProgress?.(done) !== false),
        warn: (text: number) => this.guarded(() => this.listener.onWarning?.(this.text(text))),
      },
    };
  }

  /** An exception must not unwind through C, so it cancels the call and is thrown afterwards. */
  private guarded(callback: () => unknown): unknown {
    try {
      return !this.thrown && callback();
    } catch (error) {
      this.thrown = { error };
      return false;
    }
  }

  /** Throws on a failure. False for "outside" and "unreachable". */
  check(status: number): boolean {
    const thrown = this.thrown;
    this.thrown = undefined;
    if (thrown) throw thrown.error;
    if (status <= UNREACHABLE) return status === OK;
    throw new TeavisError(
      this.text(this.calls.statusName(status)),
      this.text(this.calls.message()),
    );
  }

  /** Checks a call, and returns its answers. They last until the next call. */
  answers(status: number): Float64Array {
    this.check(status);
    return new Float64Array(this.calls.memory.buffer, this.calls.answers(), 32);
  }

  watched<T>(listener: Listener, work: () => T): T {
    const outer = this.listener;
    this.listener = listener;
    try {
      return work();
    } finally {
      this.listener = outer;
    }
  }

  /** Runs `work`, then frees all that it was lent. Null is lent as the address 0. */
  lending<T>(work: (lend: Lend) => T): T {
    const blocks: number[] = [];
    try {
      return work((data) => {
        if (data === null) return 0;
        const view = typeof data === "string" ? new TextEncoder().encode(data + "\0") : data;
        const address = view.byteLength < 2 ** 32 ? this.calls.allocate(view.byteLength) >>> 0 : 0;
        if (address === 0) throw new TeavisError("no_memory", "out of memory");
        blocks.push(address);
        const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
        new Uint8Array(this.calls.memory.buffer).set(bytes, address);
        return address;
      });
    } finally {
      for (const address of blocks) this.calls.release(address);
    }
  }

  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.calls.memory.buffer, address, count).slice();
  }

  integers(address: number, count: number): Int32Array {
    return new Int32Array(this.calls.memory.buffer, address, count).slice();
  }

  sizes(address: number, count: number): Uint32Array {
    return new Uint32Array(this.integers(address, count).buffer);
  }

  bytes(address: number, count: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.calls.memory.buffer, address, count).slice();
  }

  text(address: number): string {
    const bytes = new Uint8Array(this.calls.memory.buffer, address >>> 0);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  /** Between longitude and latitude and the metres of the frame about `origin`. */
  project(flat: Float64Array, origin: Point, toMap: boolean): Float64Array {
    return this.lending((lend) => {
      const address = lend(flat);
      this.calls.project(address, flat.length / 2, ...origin, Number(toMap));
      return this.doubles(address, flat.length);
    });
  }
}
