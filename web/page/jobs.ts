/** Work that may take long runs in a worker. Maps cross over as .tvm bytes. */
import { load, type ReadOptions, type Shapes, type Teavis } from "../src/index.js";
import { showProgress } from "./toasts.js";

export type Mesh = "cdt" | "optimal";
type Report = (done: number) => void;

const JOBS = {
  async open(teavis: Teavis, given: { file: Blob; options: ReadOptions }, onProgress: Report) {
    const content = await given.file.arrayBuffer();
    const warnings: string[] = [];
    // A warning that names one of the command's flags is of no use here.
    const onWarning = (text: string): unknown => text.includes(" --") || warnings.push(text);
    const map = teavis.parse(content, { ...given.options, onProgress, onWarning });
    return { bytes: map.toBytes(), warnings };
  },

  edit(teavis: Teavis, given: { map: Uint8Array; shapes: Shapes }, onProgress: Report) {
    return teavis.parse(given.map).with(given.shapes, { onProgress }).toBytes();
  },

  /** Both meshes, each with its mean expansions. */
  compare(teavis: Teavis, given: { map: Uint8Array }, onProgress: Report) {
    const map = teavis.parse(given.map);
    const mesh = (kind: Mesh): { bytes: Uint8Array; mean: number } => {
      const made = map.mesh === kind ? map : map.optimized({ kind, onProgress });
      return { bytes: made.toBytes(), mean: made.expectedExpansions() };
    };
    return { cdt: mesh("cdt"), optimal: mesh("optimal") };
  },
};

type Name = keyof typeof JOBS;
type Given<N extends Name> = Parameters<(typeof JOBS)[N]>[1];
type Result<N extends Name> = Awaited<ReturnType<(typeof JOBS)[N]>>;
type Reply = { done: number } | { error: string } | { result: unknown };

export function serveJobs(): void {
  const reply = (message: Reply): void => {
    postMessage(message);
  };
  onmessage = async ({ data }: MessageEvent<{ name: Name; given: never }>) => {
    let reported = 0;
    const report: Report = (done) => {
      if (Math.abs(done - reported) >= 0.01) reply({ done: (reported = done) });
    };
    try {
      reply({ result: await JOBS[data.name](await load(), data.given, report) });
    } catch (error) {
      reply({ error: error instanceof Error ? error.message : String(error) });
    }
  };
}

/** Runs one job at a time, each in a worker of its own, whose memory goes when it ends. */
export class Workers {
  running: Name | null = null;
  private readonly address: string;
  private abandon: (() => void) | null = null;

  constructor(script: string) {
    this.address = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  }

  /** Cancels any earlier job. Resolves to null when this one is cancelled in its turn. */
  run<N extends Name>(name: N, given: Given<N>, label: string): Promise<Result<N> | null> {
    this.cancel();
    const worker = new Worker(this.address);
    this.running = name;
    showProgress(label);
    return new Promise((resolve, reject) => {
      const end = (outcome: Result<N> | Error | null): void => {
        worker.onmessage = worker.onerror = null;
        worker.terminate();
        this.running = this.abandon = null;
        showProgress(null);
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      this.abandon = () => {
        end(null);
      };
      worker.onerror = () => {
        end(new Error(`${label} failed: the browser stopped the worker`));
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ("done" in data) showProgress(label, data.done);
        else end("error" in data ? new Error(data.error) : (data.result as Result<N>));
      };
      worker.postMessage({ name, given });
    });
  }

  cancel(): void {
    this.abandon?.();
  }
}
