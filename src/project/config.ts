import { existsSync, readdirSync } from "node:fs";
import { basename, dirname, extname } from "node:path";
import { inspect } from "node:util";
import * as z from "zod";
import { hasGeneratedMark } from "../emit/header.js";
import { InputError, messageOf, within } from "../errors.js";
import { readIfThere } from "../input/host.js";
import { parseJson } from "../input/json.js";
import { shorten } from "../input/quoting.js";
import { decodeText } from "../input/text.js";
import { validate } from "../input/validate.js";
import { JOB_SCHEMA, type Job } from "../jobs/index.js";
import { fileHost, readLimited } from "./host.js";
import { inputPath, outputPath, shownPath } from "./paths.js";

export interface Config {
  readonly $schema?: string;
  /** For each file, relative to the config, the functions that it exports. */
  readonly outputs: Readonly<Record<string, Readonly<Record<string, Job>>>>;
}

export interface LoadedConfig extends Config {
  readonly file: string;
  readonly directory: string;
}

const CONFIG_SCHEMA: z.ZodType<Config> = z.strictObject({
  $schema: z.string().optional(),
  outputs: z
    .record(z.string(), z.record(z.string(), JOB_SCHEMA))
    .describe("For each file, the functions that it exports."),
});

/** For editors. */
export function configJsonSchema(): object {
  return z.toJSONSchema(CONFIG_SCHEMA, {
    target: "draft-7",
    unrepresentable: "any",
    // JSON has no bigint, and zod writes such a member of a union as one that allows anything.
    override({ jsonSchema }) {
      if (jsonSchema.anyOf) jsonSchema.anyOf = jsonSchema.anyOf.filter((member) => Object.keys(member).length > 0);
    },
  });
}

const SCRIPT_EXTENSIONS: readonly string[] = [".ts", ".js", ".mjs", ".mts", ".cjs"];

/** Gives a config in TypeScript or JavaScript its types. */
export function defineConfig(config: Config): Config {
  return config;
}

/** The paths where a config is looked for. */
export function configCandidates(path: string | undefined, directory: string = "."): string[] {
  const names =
    path === undefined ? [".json", ...SCRIPT_EXTENSIONS].map((extension) => `powsmith.config${extension}`) : [path];
  return names.map((name) => inputPath(directory, name));
}

/** Whether another file in the config's folder could be a config too. It errs towards yes, which only keeps more chains. */
export function mayHaveSiblings(config: string): boolean {
  const directory = dirname(config);
  return readdirSync(directory).some((name) => {
    if (name === basename(config) || ![".json", ".jsonc", ...SCRIPT_EXTENSIONS].includes(extname(name))) return false;
    const text = decodeText(readIfThere(name, fileHost(directory)) ?? new Uint8Array());
    const importsOurs = (line: string): boolean =>
      line.includes("defineConfig") && line.indexOf("defineConfig") < line.lastIndexOf("powsmith");
    const isLikeOne = /\boutputs\b/.test(text) || text.split("\n").some(importsOurs);
    return name.startsWith("powsmith.config") || (isLikeOne && !hasGeneratedMark(text));
  });
}

export async function loadConfig(path: string | undefined, directory?: string): Promise<LoadedConfig> {
  const found = configCandidates(path, directory).filter((candidate) => path !== undefined || existsSync(candidate));
  if (found.length === 0)
    throw new InputError("there is no powsmith.config.json, .ts, .js or .mjs here; make one, or name it with `config`");
  if (found.length > 1)
    throw new InputError(`there are several configs: ${found.map(shownPath).join(", ")}; name one with \`config\``);
  const [file] = found;
  const text = decodeText(readLimited(file, shownPath(file)));
  const exported = SCRIPT_EXTENSIONS.includes(extname(file)) ? await runScript(text, file) : undefined;
  const config = within(shownPath(file), () => validate(CONFIG_SCHEMA, exported ?? parseJson(text)));
  const outputs = within(shownPath(file), () => withPortablePaths(config.outputs));
  return { outputs, file, directory: dirname(file) };
}

function withPortablePaths(outputs: Config["outputs"]): Config["outputs"] {
  const paths = Object.keys(outputs).map(outputPath);
  const seen = new Set<string>();
  const repeated = paths.find((path) => seen.size === seen.add(path).size);
  if (repeated) throw new InputError(`two outputs would write ${shorten(repeated, 200)}; give one another path`);
  return Object.fromEntries(Object.values(outputs).map((functions, index) => [paths[index], functions]));
}

/** The script is compiled afresh each time, as Node's own loader would keep the first version for a watch. */
async function runScript(text: string, filename: string): Promise<unknown> {
  const { createJiti } = await import("jiti");
  const jiti = createJiti(filename, { fsCache: false, moduleCache: false, interopDefault: false });
  let config: unknown;
  try {
    const module = (await jiti.evalModule(text, { filename, async: true, forceTranspile: true })) as Record<
      string,
      unknown
    >;
    config = await (module.default ?? (module.outputs && module));
  } catch (error) {
    // A script's error may quote its source, as in "c0ffee is not defined".
    const cause = text.includes("embedSecret")
      ? `it threw ${error instanceof Error ? error.name : "an error"}, whose message is withheld as it may show a secret`
      : shorten((error instanceof Error ? messageOf(error) : `it threw ${inspect(error)}`).split("\n")[0].trim(), 300);
    throw new InputError(`${shownPath(filename)}: ${cause}`);
  }
  if (!config)
    throw new InputError(
      `${shownPath(filename)} exports no config; write: export default defineConfig({ outputs: { ... } })`,
    );
  return config;
}
