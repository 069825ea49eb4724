// patchNoble in each bundler, on real copies of noble.
import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { chromium } from "playwright-core";
import { rollup } from "rollup";
import { createServer } from "vite";
import { expect, onTestFinished, test, vi } from "vitest";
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

function projectWith(main, layout) {
  const folder = scratch({ "main.js": main, "probe.mjs": PROBE });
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
      1,
      [],
    ]);
  }
  expect(project.listed.mock.calls.join()).toMatch(/curves 1\.2\.0 in .*: patched for secp256k1/);
});

test("a copy that changes after the check is left as it is, and no copy is an error", async () => {
  const { root, copies } = projectWith(MAIN);
  const warnings = [];
  const onWarning = (text) => warnings.push(text);
  const { build } = await import("esbuild");
  const plugins = [powsmith.esbuild({ patchNoble, onWarning })];
  const bundle = async () =>
    (await build({ absWorkingDir: root, entryPoints: ["main.js"], bundle: true, write: false, format: "esm", plugins }))
      .outputFiles[0].text;
  await bundle();
  writeFileSync(`${copies[1]}/utils.js`, "\n// Changed.", { flag: "a" });
  expect(outcomesOf(await bundle()).map(([, isFast]) => isFast)).toEqual([true, false]);
  expect(warnings).toEqual([expect.stringMatching(/2\.5\.1 .* is left as it is/)]);
  await expect(BUNDLERS.esbuild(scratch({ "main.js": "" }).root, { patchNoble })).rejects.toThrow("no copy of");
});

test("a page of Vite's dev server, whose packages are bundled ahead, runs on a kernel in Chromium", async () => {
  const { root, write } = projectWith(MAIN);
  write("index.html", '<link rel="icon" href="data:,"><script type="module" src="/page.js"></script>');
  write(
    "page.js",
    `import { countKernelCalls } from "./probe.mjs";
    import { checks } from "./main.js";
    const counter = countKernelCalls();
    console.log(checks.map((check) => [(counter.calls = 0), check(), counter.calls > 0].slice(1)).join());`,
  );
  const settings = { root, configFile: false, logLevel: "silent", server: { host: "127.0.0.1", port: 0 } };
  const server = await (await createServer({ ...settings, plugins: [powsmith.vite({ patchNoble })] })).listen();
  onTestFinished(() => server.close());
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const logged = page.waitForEvent("console", (message) => message.type() === "log");
  await page.goto(server.resolvedUrls.local[0]);
  expect((await logged).text()).toBe("true,true,true,true");
  expect(await (await page.request.get(`${server.resolvedUrls.local[0]}main.js`)).text()).toContain("/.vite/deps/");
});
