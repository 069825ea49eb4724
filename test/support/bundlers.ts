import { readFileSync } from "node:fs";
import { rspack } from "@rspack/core";
import { build as esbuild } from "esbuild";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import { build as vite } from "vite";
import webpack from "webpack";
import powsmith from "../../src/plugin/index.js";

function webpackLike(bundler, plugin) {
  return (context, options, alias) =>
    new Promise((resolve, reject) => {
      const output = { path: `${context}/dist`, library: { type: "commonjs2" } };
      const settings = {
        context,
        entry: "./main.js",
        mode: "production",
        output,
        resolve: { alias },
        plugins: [plugin(options)],
      };
      bundler(settings, (error, stats) =>
        error || stats.hasErrors()
          ? reject(error ?? new Error(stats.toString()))
          : resolve(readFileSync(`${context}/dist/main.js`, "utf8")),
      );
    });
}

/** Each bundles the main.js of a folder with the plugin, and gives the code. */
export const BUNDLERS = {
  webpack: webpackLike(webpack, powsmith.webpack),
  rspack: webpackLike(rspack, powsmith.rspack),
  async rolldown(cwd, options) {
    const bundle = await rolldown({ cwd, input: "main.js", plugins: [powsmith.rolldown(options)] });
    return (await bundle.generate({})).output[0].code;
  },
  async vite(root, options, alias) {
    const lib = { entry: "main.js", formats: ["es"] };
    const [{ output }] = await vite({
      root,
      logLevel: "silent",
      configFile: false,
      resolve: { alias },
      plugins: [powsmith.vite(options)],
      build: { write: false, minify: false, lib },
    });
    return output[0].code;
  },
  async rollup(root, options) {
    const bundle = await rollup({
      input: `${root}/main.js`,
      plugins: [powsmith.rollup({ config: `${root}/powsmith.config.json`, ...options })],
    });
    return (await bundle.generate({})).output[0].code;
  },
  async esbuild(root, options, alias) {
    const settings = {
      alias,
      loader: { ".wasm": "file" },
      outdir: "dist",
      absWorkingDir: root,
      entryPoints: ["main.js"],
      bundle: true,
      write: false,
      format: "esm",
      logLevel: "silent",
    };
    return (await esbuild({ ...settings, plugins: [powsmith.esbuild(options)] })).outputFiles[0].text;
  },
};
