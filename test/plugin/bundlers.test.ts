import { existsSync } from "node:fs";
import { build as esbuild } from "esbuild";
import { rollup } from "rollup";
import { createServer } from "vite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { generateProject } from "../../src/index.js";
import powsmith from "../../src/plugin/index.js";
import { stemFor } from "../../src/project/outputs.js";
import { BUNDLERS } from "../support/bundlers";
import { scratch } from "../support/cli";
import { run } from "../support/modules";
import { power } from "../support/oracles";

const P = 2n ** 127n - 1n;
const OUTPUTS = {
  "src/field.ts": {
    used: { job: "pow", exponent: 65_537, modulus: String(P) },
    unusedPower: { job: "pow", exponent: 1000, modulus: "2^255 - 19", backend: "bigint", method: "window" },
    unusedRoot: { job: "sqrt", modulus: 257, backend: "wasm" },
    unusedMultiple: { job: "mul", scalar: 5, curve: "ed25519", method: "window" },
  },
  "secret.ts": { f: { job: "pow", exponent: 999, modulus: 1009, embedSecret: true } },
};

const projectWith = (main) =>
  scratch({ "powsmith.config.json": JSON.stringify({ outputs: OUTPUTS }), "main.js": main });

describe.each(Object.entries(BUNDLERS))("%s", (bundler, bundle) => {
  test("finds an output that is not on disk through an alias", async () => {
    const names = ["@/field", "#own/field", ...(bundler.startsWith("rol") ? [] : ["lib/field.js"])];
    const folder = projectWith(names.map((name, i) => `export { used as f${i} } from "${name}";`).join("\n"));
    folder.write("tsconfig.json", '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }');
    folder.write("package.json", '{ "imports": { "#own/*": { "default": "./src/*.ts" } } }');
    const module = run(await bundle(folder.root, {}, { lib: folder.path("src") }));
    expect(names.map((_, i) => module[`f${i}`](3n))).toEqual(names.map(() => power(3n, 65_537n, P)));
  });

  test("runs an imported kernel in a build that has no way with .wasm files", async () => {
    const jobs = ["import", "import-module"].map((wasm) => ({
      job: "pow",
      exponent: 5,
      modulus: String(P),
      wasm,
      noFallback: true,
    }));
    const outputs = { "f.ts": { f: jobs[0], g: jobs[1] } };
    const folder = scratch({
      "powsmith.config.json": JSON.stringify({ outputs }),
      "main.js": 'export * from "./f.js";',
    });
    const { f, g } = run(await bundle(folder.root));
    expect([f(3n), g(3n)]).toEqual([243n, 243n]);
  });

  test("bundles one function of many, pins its chains, and writes nothing else", async () => {
    const folder = projectWith(
      'export { used } from "virtual:powsmith/src/field.ts";\nexport { used as same } from "./src/field.js";',
    );
    const code = await bundle(folder.root);
    const { used, same } = run(code);
    expect([used(3n), same]).toEqual([power(3n, 65_537n, P), used]);
    expect(code).not.toMatch(/unused|Correction|isOnCurve|ffffffed/);
    expect(code.match(/AGFzbQ/g)).toHaveLength(1);
    expect(existsSync(folder.path("src/field.ts"))).toBe(false);
    const { stale } = await generateProject({ config: folder.path("powsmith.config.json"), check: true });
    expect(stale).toEqual([folder.path("src/field.ts"), folder.path("secret.ts")]);
  });

  test("refuses a secret unless told to", async () => {
    const folder = projectWith('export { f } from "./secret";');
    await expect(bundle(folder.root)).rejects.toThrow(/reveals a secret/);
    expect(run(await bundle(folder.root, { bundleSecrets: true })).f(2n)).toBe(power(2n, 999n, 1009n));
  });

  test("names the near miss", async () => {
    await expect(bundle(projectWith('import "virtual:powsmith/src/feild.ts";').root)).rejects.toThrow(
      /did you mean "src\/field.ts"/,
    );
  });
});

test("a secret on disk is refused when an alias leads to it", async () => {
  const folder = projectWith('export { f } from "aliased";');
  folder.write("secret.ts", "export const f = 1;");
  const alias = { name: "alias", resolveId: (id) => (id === "aliased" ? folder.path("secret.ts") : null) };
  const plugins = [alias, powsmith.rollup({ config: folder.path("powsmith.config.json") })];
  await expect(rollup({ input: folder.path("main.js"), plugins })).rejects.toThrow(/reveals a secret/);
});

test("imported kernels are written beside the output, for the bundler's own loader", async () => {
  const outputs = {
    "src/f.ts": { f: { job: "pow", exponent: 5, modulus: String(P), wasm: "import", noFallback: true } },
  };
  const folder = scratch({
    "powsmith.config.json": JSON.stringify({ outputs }),
    "main.js": 'export { f } from "./src/f.js";',
  });
  const settings = { absWorkingDir: folder.root, entryPoints: ["main.js"], bundle: true, write: false, format: "esm" };
  const { outputFiles } = await esbuild({
    ...settings,
    loader: { ".wasm": "binary" },
    target: "es2022",
    plugins: [powsmith.esbuild()],
  });
  expect([run(outputFiles[0].text).f(3n), existsSync(folder.path("src/f.field.wasm"))]).toEqual([243n, true]);
});

test("an imported kernel stays an import where the build leaves it outside, or is told to", async () => {
  const outputs = { "f.ts": { f: { job: "pow", exponent: 5, modulus: String(P), wasm: "import" } } };
  const folder = scratch({ "powsmith.config.json": JSON.stringify({ outputs }), "main.js": 'export * from "./f.js";' });
  const plugins = [powsmith.rollup({ config: folder.path("powsmith.config.json") })];
  const bundle = await rollup({ input: folder.path("main.js"), external: [/\.wasm$/], plugins });
  expect((await bundle.generate({})).output[0].code).toMatch(/import \w+ from '.*f.field.wasm'/);
  expect(await BUNDLERS.esbuild(folder.root, { importWasm: true })).toMatch(/^\0asm/);
});

describe("in Vite", () => {
  const job = { job: "pow", exponent: 5, modulus: 1009, backend: "bigint" };
  const inC = { job: "pow", exponent: 5, template: "c" };
  const outputs = {
    "src/field.ts": { f: job },
    "src/field.h": { f: inC },
    "src/secret.ts": { f: { ...job, embedSecret: true } },
    "src/secret.h": { f: { ...inC, embedSecret: true } },
  };
  const tsconfig = (include, target, more = {}) =>
    JSON.stringify({ include, compilerOptions: { target: "es2019", paths: { "@/*": [target] } }, ...more });
  const references = (...paths) => ({ references: paths.map((path) => ({ path })) });

  function project() {
    const folder = scratch({
      "powsmith.config.json": JSON.stringify({ outputs }),
      "main.js": 'export * from "./src/main.js";',
      "tsconfig.json": JSON.stringify({ files: [], ...references("./tsconfig.node.json", "./configs") }),
      "tsconfig.node.json": tsconfig(["vite.config.ts"], "./wrong/*"),
      "configs/tsconfig.json": JSON.stringify({ files: [], ...references("../tsconfig.app.json") }),
      "tsconfig.app.json": tsconfig(["src"], "./src/*"),
    });
    return {
      ...folder,
      generate: (onWarning = () => {}) => generateProject({ config: folder.path("powsmith.config.json"), onWarning }),
    };
  }

  async function serve({ root }) {
    const settings = { root, configFile: false, logLevel: "silent", plugins: [powsmith.vite()] };
    const server = await createServer({ ...settings, server: { middlewareMode: true, ws: false, watch: null } });
    onTestFinished(() => server.close());
    return server;
  }

  const MODES = {
    build: async ({ root }) => run(await BUNDLERS.vite(root)),
    dev: async (folder) => (await serve(folder)).ssrLoadModule("/main.js"),
  };

  describe.each(Object.entries(MODES))("%s", (_, load) => {
    const importing = (folder, code) => {
      folder.write("src/main.js", code);
      return load(folder);
    };

    test("finds an output that is not on disk by each of its names, and gives its text", async () => {
      const folder = project();
      const path = folder.path("src/field.ts");
      const names = ["@/field", "/src/field.ts", `/@fs${path}`, `file://${path}`, "./field?t=1", "./field.ts?v=2#x"];
      const texts = ["./field.ts?raw", "@/field?raw", "virtual:powsmith/src/field.ts?raw", "/src/field.h?raw"];
      const lines = [
        ...names.map((name, i) => `export { f as f${i} } from "${name}";`),
        ...texts.map((name, i) => `export { default as text${i} } from "${name}";`),
      ];
      const module = await importing(folder, lines.join("\n"));
      expect(names.map((_, i) => module[`f${i}`](3n))).toEqual(names.map(() => 243n));
      await folder.generate();
      expect(texts.map((_, i) => module[`text${i}`])).toEqual(
        ["ts", "ts", "ts", "h"].map((extension) => folder.read(`src/field.${extension}`)),
      );
    });

    test("makes a worker of it, and gives a URL once it is on disk", async () => {
      const folder = project();
      expect((await importing(folder, 'export { default as W } from "./field?worker&inline";')).W).toBeTypeOf(
        "function",
      );
      const code = 'export { default as url } from "./field.ts?url";';
      await expect(importing(folder, code)).rejects.toThrow(/not on disk.*powsmith generate/);
      await folder.generate();
      expect((await importing(folder, code)).url).toMatch(/^data:|^\/src\/field\.ts$/);
    });

    test("refuses a secret on disk in every form", async () => {
      const folder = project();
      await folder.generate();
      const queries = ["raw", "url", "url&inline", "worker", "sharedworker&url", "t=1"];
      for (const name of ["/src/secret.ts", "./secret.h?raw", ...queries.map((query) => `./secret.ts?${query}`)])
        await expect(importing(folder, `export * as all from "${name}";`), name).rejects.toThrow(/reveals a secret/);
    });
  });

  test("a secret gets into no worker and no asset", async () => {
    const folder = project();
    await folder.generate();
    folder.write("src/worker.js", 'import { f } from "./secret"; postMessage(f(2n));');
    for (const code of ['import "./worker?worker";', 'export const url = new URL("secret.ts", import.meta.url);']) {
      folder.write("src/main.js", code);
      await expect(BUNDLERS.vite(folder.root), code).rejects.toThrow(/reveals a secret/);
    }
  });

  test("the dev server answers a browser, also after a config that was broken", async () => {
    const folder = project();
    const server = await serve(folder);
    expect((await server.transformRequest("/src/field.ts?worker_file&type=module")).code).toContain("function f");
    folder.write("powsmith.config.json", "<<<<<<< HEAD");
    await expect(server.transformRequest("/src/field.ts?raw")).rejects.toThrow(/not valid JSON/);
    folder.write("powsmith.config.json", JSON.stringify({ outputs }));
    expect((await server.transformRequest("/src/field.ts")).code).toContain("function f");
  });

  test("the target is that of the referenced tsconfig, even where references go round or nowhere", async () => {
    const [folder, onWarning] = [project(), vi.fn()];
    folder.write("tsconfig.app.json", tsconfig(["src"], "./src/*", references(".", "./missing")));
    await folder.generate(onWarning);
    expect(onWarning).toHaveBeenCalledWith(expect.stringMatching(/tsconfig\.app\.json has the target ES2019/));
  });
});

test.each(Object.keys(BUNDLERS))(
  "%s refuses a secret module's kernel and its text, as it does the module",
  async (name) => {
    const f = { job: "pow", exponent: 12_345, modulus: "p256.p", embedSecret: true, wasm: "import", wat: true };
    const folder = scratch({ "powsmith.config.json": JSON.stringify({ outputs: { "f.ts": { f } } }) });
    for (const extension of ["wasm", "wat"]) {
      const file = `${stemFor("f.ts")}.field.${extension}`;
      folder.write(file, "");
      folder.write("main.js", `export { default } from "${file}";`);
      await expect(BUNDLERS[name](folder.root, {})).rejects.toThrow(/reveals a secret/);
    }
  },
);
