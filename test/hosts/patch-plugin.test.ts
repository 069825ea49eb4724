// patchNoble in each bundler, on real copies of noble.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { rspack } from "@rspack/core";
import { build as esbuild } from "esbuild";
import { chromium } from "playwright-core";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import { createServer, build as vite } from "vite";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import webpack from "webpack";
import powsmith from "../../src/plugin/index.js";
import { installUsers, PROBE } from "../support/apps";
import { BUNDLERS } from "../support/bundlers";
import { scratch } from "../support/cli";
import { run } from "../support/modules";

const patchNoble = { curves: ["secp256k1"] };

const MAIN = `
  import { secp256k1 as old } from "uses-1.2.0";
  import { secp256k1 as latest } from "uses-2.5.1";
  const triple = (Point) => Point.BASE.double().multiplyUnsafe(3n).equals(Point.BASE.multiply(6n));
  export const checks = [() => triple(old.ProjectivePoint), () => triple(latest.Point)];`;

const home = mkdtempSync(join(tmpdir(), "powsmith-"));
afterAll(() => rmSync(home, { recursive: true }));

/** Each test has a new project in the same place, with powsmith's cache from the one before, so that copies are checked once. */
function projectWith(main, layout = "npm") {
  const folder = scratch({ "main.js": main, "probe.mjs": PROBE }, join(home, layout));
  const [cache, kept] = [folder.path("node_modules/.cache/powsmith"), join(home, "cache")];
  if (existsSync(kept)) cpSync(kept, cache, { recursive: true });
  onTestFinished(() => cpSync(cache, kept, { recursive: true }));
  const listed = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => listed.mockRestore());
  return { ...folder, listed, copies: installUsers(folder, ["1.2.0", "2.5.1"], layout) };
}

/** For each of a bundle's checks: whether it passed, and whether it ran on a kernel. */
function outcomesOf(code) {
  let calls = 0;
  function Instance(module) {
    const { exports } = new WebAssembly.Instance(module);
    return { exports: { ...exports, enter: (register) => ++calls && exports.enter(register) } };
  }
  const { checks } = run(code, { Module: WebAssembly.Module, Instance });
  return checks.map((check) => {
    calls = 0;
    return [check(), calls > 0];
  });
}

/** Rollup resolves no package by itself, and its root is the current folder. */
async function byRollup(root, options) {
  const before = process.cwd();
  const resolveId = (id, importer) => {
    if (!/^(uses-|@noble)/.test(id)) return null;
    const path = createRequire(importer).resolve(id.replace(/crypto$/, "utils"));
    const asModule = path
      .replace(/index\.cjs$/, "index.mjs")
      .replace(/@noble\/(curves|hashes)\/(?!.*@noble)/, "$&esm/");
    return (existsSync(asModule) ? asModule : path).replace(id.endsWith("crypto") ? "utils" : "\0", "crypto");
  };
  process.chdir(root);
  try {
    const bundle = await rollup({ input: "main.js", onwarn() {}, plugins: [powsmith.rollup(options), { resolveId }] });
    return (await bundle.generate({})).output[0].code;
  } finally {
    process.chdir(before);
  }
}

test.each(["npm", "pnpm"])("each bundler patches each copy in %s's layout, with no config", async (layout) => {
  const project = projectWith(MAIN, layout);
  project.write("required.cjs", 'exports.old = require("uses-1.2.0").secp256k1;');
  for (const [name, bundle] of Object.entries({ ...BUNDLERS, rollup: byRollup })) {
    // The other layout takes the old copy's CommonJS.
    if (layout === "pnpm")
      project.write(
        "main.js",
        name === "rollup" ? MAIN : MAIN.replace(/secp256k1 as old.*/, 'old } from "./required.cjs";'),
      );
    const warnings = [];
    const code = await bundle(project.root, { patchNoble, onWarning: (text) => warnings.push(text) });
    expect([outcomesOf(code), code.match(/AGFzbQ/g).length, warnings], name).toEqual([
      Array(2).fill([true, true]),
      // The copies share one kernel for coordinates, and one for scalars.
      2,
      [],
    ]);
  }
  expect(project.listed.mock.calls.join().match(/curves 1\.2\.0 in [^:]*: patched for secp256k1/g)).toHaveLength(6);
});

test("a copy that changes after the check is left as it is, and no copy is an error", async () => {
  const { root, copies } = projectWith(MAIN);
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const plugins = [powsmith.esbuild({ patchNoble, onWarning })];
  const bundle = async () =>
    (
      await esbuild({
        absWorkingDir: root,
        entryPoints: ["main.js"],
        bundle: true,
        write: false,
        format: "esm",
        plugins,
      })
    ).outputFiles[0].text;
  await bundle();
  writeFileSync(`${copies[1]}/utils.js`, "\n// Changed.", { flag: "a" });
  expect(outcomesOf(await bundle()).map(([, isFast]) => isFast)).toEqual([true, false]);
  expect(warnings).toEqual([expect.stringMatching(/2\.5\.1 .* is left as it is/)]);
  await expect(BUNDLERS.esbuild(scratch({ "main.js": "" }).root, { patchNoble })).rejects.toThrow("no copy of");
});

const packed = (bundler, settings) =>
  new Promise((resolve, reject) => {
    const compiler = bundler({ entry: "./main.js", mode: "development", devtool: false, ...settings });
    compiler.run((error, stats) =>
      compiler.close(() => (error || stats.hasErrors() ? reject(error ?? new Error(stats.toString())) : resolve())),
    );
  });

test.each([
  ["webpack", webpack, "filesystem"],
  ["rspack", rspack, "persistent"],
])("%s's cache on disk follows the options and the copies", async (name, bundler, type) => {
  const { root, copies, read } = projectWith(MAIN);
  const bundle = async (secrets) => {
    const plugins = [powsmith[name]({ patchNoble: { ...patchNoble, secrets }, onWarning() {} })];
    const where =
      type === "persistent"
        ? { storage: { type: "filesystem", directory: `${root}/cache` } }
        : { cacheDirectory: `${root}/cache` };
    await packed(bundler, { context: root, output: { path: `${root}/dist` }, cache: { type, ...where }, plugins });
    return ["fastMultiplyUnsafe", "fastMultiply"].map(
      (entry) => read("dist/main.js").split(`.${entry}(Point`).length - 1,
    );
  };
  expect([await bundle(true), await bundle(false), await bundle(false)]).toEqual([
    [2, 2],
    [2, 0],
    [2, 0],
  ]);
  const file = `${copies[1]}/abstract/weierstrass.js`;
  writeFileSync(file, readFileSync(file, "utf8").replace("if (sc === _1n)", "if (sc <= _2n)"));
  expect(await bundle(false)).toEqual([1, 0]);
});

test("each bundler names a copy that it left external, or that another plugin took", async () => {
  const { root, listed } = projectWith(MAIN);
  const external = "uses-1.2.0";
  const forEsbuild = { absWorkingDir: root, entryPoints: ["main.js"], bundle: true, write: false };
  const forWebpack = {
    context: root,
    output: { path: `${root}/dist` },
    externals: { [external]: `commonjs ${external}` },
  };
  const ssr = { root, configFile: false, logLevel: "silent", ssr: { noExternal: ["uses-2.5.1", /noble/] } };
  const loadsOld = {
    name: "other",
    setup: (build) => build.onLoad({ filter: /uses-1.*weierstrass/ }, ({ path }) => ({ contents: readFileSync(path) })),
  };
  const builds = {
    esbuild: (options) => esbuild({ ...forEsbuild, external: [external], plugins: [powsmith.esbuild(options)] }),
    webpack: (options) => packed(webpack, { ...forWebpack, plugins: [powsmith.webpack(options)] }),
    rspack: (options) => packed(rspack, { ...forWebpack, plugins: [powsmith.rspack(options)] }),
    rolldown: async (options) =>
      (await rolldown({ cwd: root, input: "main.js", external, plugins: [powsmith.rolldown(options)] })).generate({}),
    vite: (options) => vite({ ...ssr, build: { ssr: "main.js", write: false }, plugins: [powsmith.vite(options)] }),
    async "Vite's dev server"(options) {
      const server = await createServer({
        ...ssr,
        server: { middlewareMode: true, ws: false },
        plugins: [powsmith.vite(options)],
      });
      globalThis.powsmithCounts = {};
      const { checks } = await server.ssrLoadModule("/main.js");
      await server.close();
      expect([checks.map((check) => check()), globalThis.powsmithCounts]).toEqual([
        [true, true],
        { "secp256k1 multiplyUnsafe": 1 },
      ]);
      delete globalThis.powsmithCounts;
    },
    "another plugin": (options) => esbuild({ ...forEsbuild, plugins: [loadsOld, powsmith.esbuild(options)] }),
  };
  for (const [name, build] of Object.entries(builds)) {
    const warnings = [];
    listed.mockClear();
    await build({ patchNoble, onWarning: (text) => warnings.push(text) });
    const cause =
      name === "another plugin"
        ? /1\.2\.0 .* another plugin loaded esm.abstract.weierstrass/
        : /1\.2\.0 .* not patched where uses-1\.2\.0 loads it/;
    expect(warnings, name).toEqual([expect.stringMatching(cause)]);
    expect(listed.mock.calls.join().match(/[\d.]+(?= in [^:]*: patched)/g), name).toEqual(["2.5.1"]);
  }
});

test.each([
  ["bundled ahead", [], "/.vite/deps/"],
  ["served as they are", ["uses-1.2.0", "uses-2.5.1"], "/node_modules/uses-"],
])("a page of Vite's dev server, whose packages are %s, runs on a kernel in Chromium", async (_, exclude, served) => {
  const { root, write } = projectWith(MAIN);
  write("index.html", '<link rel="icon" href="data:,"><script type="module" src="/page.js"></script>');
  write(
    "page.js",
    `import { countKernelCalls } from "./probe.mjs";
    import { checks } from "./main.js";
    const counter = countKernelCalls();
    console.log(checks.map((check) => [(counter.calls = 0), check(), counter.calls > 0].slice(1)).join());`,
  );
  const settings = {
    root,
    configFile: false,
    logLevel: "silent",
    optimizeDeps: { exclude },
    server: { host: "127.0.0.1", port: 0 },
  };
  const server = await (await createServer({ ...settings, plugins: [powsmith.vite({ patchNoble })] })).listen();
  onTestFinished(() => server.close());
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const logged = page.waitForEvent("console", (message) => message.type() === "log");
  await page.goto(server.resolvedUrls.local[0]);
  expect((await logged).text()).toBe("true,true,true,true");
  expect(await (await page.request.get(`${server.resolvedUrls.local[0]}main.js`)).text()).toContain(served);
});
