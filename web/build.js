// Builds dist/: the module with its types, and the playground as one file.
// CLANG names the compiler, and WASI_SYSROOT the folder that holds wasi-libc.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import * as esbuild from "esbuild";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));
const CLANG = process.env.CLANG ?? "clang";
const TARGET = ["--target=wasm32-wasi", `--sysroot=${process.env.WASI_SYSROOT ?? "/usr"}`];
const COMPILE = [
  "-std=c11",
  "-O2",
  "-DNDEBUG",
  "-ffp-contract=off",
  "-mbulk-memory",
  "-Wall",
  "-Wextra",
];
const INCLUDE = ["-I../include", "-I../src", "-I../io"];
const LINK = ["-mexec-model=reactor", "-Wl,--strip-all,--stack-first,-z,stack-size=1048576"];
const FILE_ACCESS = /(^|[/_])file\.c$/;

/** @param {string} program @param {string[]} values */
async function run(program, values) {
  try {
    process.stderr.write((await promisify(execFile)(program, values)).stderr);
  } catch (error) {
    console.error(
      error.code === "ENOENT" ? `${program} is missing: run make web` : error.stdout + error.stderr,
    );
    process.exit(1);
  }
}

/** @param {string} folder @param {string} ending @param {boolean} recursive */
function filesIn(folder, ending, recursive = true) {
  const names = fs.readdirSync(folder, { recursive }).filter((name) => name.endsWith(ending));
  return names.sort().map((name) => `${folder}/${name}`);
}

/** @param {string} path */
const changed = (path) => fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

async function compileLibrary() {
  const sources = [
    ...filesIn("../src", ".c"),
    ...filesIn("../io/read", ".c", false),
    ...filesIn("wasm", ".c"),
  ].filter((path) => !FILE_ACCESS.test(path));
  const headers = ["../include", "../src", "../io/read", "wasm"].flatMap((folder) =>
    filesIn(folder, ".h"),
  );
  const newest = Math.max(...[...headers, "build.js"].map(changed));
  const objectOf = (source) => `dist/objects/${source.replaceAll(/\W+/g, "_")}.o`;
  const stale = sources.filter(
    (source) => changed(objectOf(source)) <= Math.max(newest, changed(source)),
  );
  const compileRest = async () => {
    for (let source; (source = stale.pop());)
      await run(CLANG, [...TARGET, ...COMPILE, ...INCLUDE, "-c", source, "-o", objectOf(source)]);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, compileRest));
  await run(CLANG, [...TARGET, ...LINK, ...sources.map(objectOf), "-lm", "-o", "dist/teavis.wasm"]);
}

/** @param {esbuild.BuildOptions} options */
async function bundle(options) {
  const { outputFiles } = await esbuild.build({
    bundle: true,
    write: false,
    target: "es2022",
    alias: { "teavis:wasm": "./dist/teavis.wasm" },
    loader: { ".wasm": "binary", ".geojson": "text" },
    ...options,
  });
  return outputFiles[0].text;
}

async function buildPage() {
  const script = await bundle({ entryPoints: ["page/main.ts"], minify: true });
  const style = await bundle({ entryPoints: ["page/style.css"], minify: true });
  const parts = { script, style, hash: createHash("sha256").update(script).digest("base64") };
  const template = fs.readFileSync("page/index.html", "utf8");
  fs.writeFileSync(
    "dist/index.html",
    template.replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]),
  );
}

fs.mkdirSync("dist/objects", { recursive: true });
await compileLibrary();
fs.writeFileSync("dist/teavis.js", await bundle({ entryPoints: ["src/index.ts"], format: "esm" }));
fs.copyFileSync("../LICENSE", "dist/LICENSE");
await run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.types.json"]);
await buildPage();
console.error("Built the playground: open web/dist/index.html");
