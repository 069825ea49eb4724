// Compiles src/ and templates/ into a fresh dist/, and derives the JSON Schema for editors from the config's own schema.
import { execSync } from "node:child_process";
import { chmodSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import Handlebars from "handlebars";

rmSync("dist", { recursive: true, force: true });
execSync("tsc", { stdio: "inherit" });
chmodSync("dist/cli/bin.js", 0o755);

const { COMPILE_OPTIONS, readTemplate } = await import("../dist/emit/templates.js");
const templates = readdirSync("templates", { recursive: true })
  .filter((file) => file.endsWith(".hbs"))
  .map((file) => file.replaceAll("\\", "/").slice(0, -".hbs".length))
  .sort()
  .map((name) => `exports["${name}"] = ${Handlebars.precompile(readTemplate(name), { ...COMPILE_OPTIONS })};\n`);
writeFileSync("dist/templates.cjs", templates.join(""));

const { configJsonSchema } = await import("../dist/project/config.js");
writeFileSync("dist/schema.json", `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
