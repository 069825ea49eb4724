import { InputError } from "../errors.js";
import { kebabCase } from "../input/letter-case.js";
import type { Job } from "../jobs/index.js";
import type { JobDefinition } from "../plan/definition.js";
import type { ChainOptions } from "../plan/options.js";
import type { GeneratedModule } from "../project/build.js";
import { type GenerateFileOptions, generate, generateFile } from "../project/generate.js";
import type { Arguments, Command, Session } from "./command.js";
import { withFlags } from "./failure.js";
import { FORCE, flagsOf, text, WORKERS } from "./options.js";
import { withProgress } from "./progress.js";

/** A command that generates one function. Its arguments are the job's keys, which the library validates. */
export function jobCommand(definition: JobDefinition): Command {
  const { description, example, positional = "" } = definition;
  const { [positional]: first, ...options } = definition.options;
  return {
    name: definition.name,
    description,
    example,
    positional: first && {
      name: kebabCase(positional),
      description: first.description ?? "",
      isOptional: first.safeParse(undefined).success,
    },
    options: {
      ...flagsOf(options),
      name: { ...text("The function's name. Defaults to the command's."), group: "Output:" },
      out: { ...text("The file to write: .ts, or .js, .mjs or .cjs with declarations."), alias: "o", group: "Output:" },
      force: { ...FORCE, group: "Output:" },
      workers: { ...WORKERS, group: "Search:" },
    },
    async run(args: Arguments, session: Session): Promise<number> {
      const { name, out, force, workers, ...keys } = args as GenerateFileOptions & { out?: string };
      if (out === undefined && String(args.wasm).startsWith("import"))
        throw new InputError("imported kernels are files of their own, so give `out`");
      if (out === undefined && args.wat) throw new InputError("a kernel's text is a file of its own, so give `out`");
      const job = { job: definition.name, ...keys } as Job;
      const module = await withProgress((listeners) => {
        const options = { name, workers, ...session, ...listeners };
        return out === undefined ? generate(job, options) : generateFile(job, out, { ...options, force });
      });
      if (out === undefined) process.stdout.write(module.code);
      printSummary(module, out);
      for (const { hint } of module.functions) if (hint) console.error(withFlags(hint, Object.keys(this.options)));
      const { template, prefix }: ChainOptions = job;
      if (template?.toLowerCase() === "go" && prefix !== undefined && name === undefined)
        console.error(
          `--prefix does not rename ${module.functions[0].name}; a second one in this package needs --name`,
        );
      return 0;
    },
  };
}

function printSummary({ functions, secret, assets = [] }: GeneratedModule, out: string | undefined): void {
  for (const { name, backend, cost, key } of functions)
    console.error(`${name}: ${cost ?? "secret chain"} (${backend})${key ? `, from ${key}` : ""}`);
  if (out === undefined) return;
  const files = new Intl.ListFormat("en-GB").format([out, ...assets.map(({ name }) => name)]);
  console.error(`wrote ${files}${secret ? ", which holds a secret (mode 0600)" : ""}`);
}
