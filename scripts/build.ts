// Makes a fresh dist/: the code, its declarations, the compiled templates, and the config's JSON Schema for editors.
import { execSync } from "node:child_process";
import { chmodSync, copyFileSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";
import Handlebars from "handlebars";
import { parseStrictly } from "../src/emit/strict-names.js";
import { COMPILE_OPTIONS, readTemplate } from "../src/emit/templates.js";
import { configJsonSchema } from "../src/project/config.js";

rmSync("dist", { recursive: true, force: true });
execSync("tsc --emitDeclarationOnly", { stdio: "inherit" });

// Node takes longer to find and link many small modules than to run them, so ours and zod's are joined into a few.
buildSync({
  entryPoints: [
    "index",
    "cli/bin",
    "plugin/index",
    "plugin/loader",
    "search/workers/worker",
    "compiler/worker",
    "noble/worker",
  ].map((entry) => `src/${entry}.ts`),
  outdir: "dist",
  bundle: true,
  splitting: true,
  external: Object.keys(JSON.parse(readFileSync("package.json", "utf8")).dependencies).filter((name) => name !== "zod"),
  platform: "node",
  format: "esm",
  target: "node20",
});
chmodSync("dist/cli/bin.js", 0o755);
// patch-noble writes this source into its file for Node.
cpSync("src/noble/host", "dist/noble", { recursive: true });
copyFileSync("node_modules/zod/LICENSE", "dist/zod.LICENSE");

const templates: string[] = readdirSync("templates", { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".hbs"))
  .map((file) => file.replaceAll("\\", "/").slice(0, -".hbs".length))
  .sort()
  .map(
    (path) =>
      `exports["${path}"] = ${Handlebars.precompile(parseStrictly(Handlebars, readTemplate(path)), { ...COMPILE_OPTIONS })};\n`,
  );
writeFileSync("dist/templates.cjs", templates.join(""));
writeFileSync("dist/schema.json", `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
