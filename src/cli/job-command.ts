import type { Job } from "../job/job.js";
import type { GeneratedModule } from "../project/build.js";
import type { GenerateFileOptions } from "../project/generate.js";
import type { Arguments, Command } from "./command.js";
import { OUTPUT_OPTIONS, SEARCH_OPTIONS } from "./options.js";
import { withProgress } from "./progress.js";

/** A command that generates one function. Its arguments are the job's keys, which the library validates. */
export function jobCommand(definition: Omit<Command, "run"> & { readonly name: Job["job"] }): Command {
  return {
    ...definition,
    options: { ...definition.options, ...OUTPUT_OPTIONS, ...SEARCH_OPTIONS },
    async run(args: Arguments, signal: AbortSignal): Promise<number> {
      const { generate, generateFile } = await import("../project/generate.js");
      const { name, out, force, workers, ...keys } = args as GenerateFileOptions & { out?: string };
      const job = { job: definition.name, ...keys } as Job;
      const module = await withProgress((onProgress) => {
        const options = { name, workers, signal, onProgress };
        return out === undefined ? generate(job, options) : generateFile(job, out, { ...options, force });
      });
      if (out === undefined) process.stdout.write(module.code);
      printSummary(module, out);
      return 0;
    },
  };
}

function printSummary({ functions, secret }: GeneratedModule, out: string | undefined): void {
  for (const { name, backend, cost } of functions) console.error(`${name}: ${cost ?? "secret chain"} (${backend})`);
  if (out !== undefined) console.error(`wrote ${out}${secret ? ", which holds a secret (mode 0600)" : ""}`);
}
