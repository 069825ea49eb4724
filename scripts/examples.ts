// Generates the code that each example imports.
import { readdirSync } from "node:fs";
import { generateProject } from "../dist/index.js";

for (const entry of readdirSync("examples", { withFileTypes: true }).filter((own) => own.isDirectory()))
  await generateProject({ config: `examples/${entry.name}/powsmith.config.json` });
