import * as z from "zod";
import { InputError } from "../../errors.js";
import { validate } from "../../input/validate.js";
import { planHook } from "../../noble/hook.js";
import { patchNobleJob } from "../../noble/job.js";
import { describeVerdict, shortfallOf } from "../../noble/report.js";
import { BACKEND_OPTIONS } from "../../plan/options.js";
import { fileHost } from "../../project/host.js";
import { outputPath } from "../../project/paths.js";
import { isStale, refuseForeign, writeFiles } from "../../project/write.js";
import type { Arguments, Command, Session } from "../command.js";
import { FAILED_CHECK } from "../failure.js";
import { FORCE, flag, flagsOf, text } from "../options.js";

const OPTIONS = { ...patchNobleJob.options, wat: BACKEND_OPTIONS.wat } as const;

export const patchNoble: Command = {
  name: patchNobleJob.name,
  description: patchNobleJob.description,
  example: patchNobleJob.example,
  options: {
    ...flagsOf(OPTIONS),
    out: { ...text("The .mjs file to write."), alias: "o" },
    check: flag("Write nothing; exit 1 if a copy or a place in it cannot be patched, or if the file is stale."),
    force: FORCE,
  },

  async run(args: Arguments, session: Session): Promise<number> {
    const { out, check, force, curves, ...rest } = args as {
      out?: string;
      check?: boolean;
      force?: boolean;
      curves?: string;
    };
    if (out === undefined && args.wasm === "import")
      throw new InputError("imported kernels are files of their own, so give `out`");
    if (out === undefined && args.wat) throw new InputError("a kernel's text is a file of its own, so give `out`");
    const options = validate(z.strictObject(OPTIONS), { ...rest, curves: curves?.split(",") });
    const { copies, files, outOfReach } = await planHook(options, outputPath(out ?? "fast-noble.mjs"), {
      host: fileHost(".", session),
      signal: session.signal,
      onStep: (line) => console.error(line),
    });
    for (const line of [...copies.map((copy) => describeVerdict(copy)), ...outOfReach]) console.error(line);
    const shortfalls = copies.flatMap((copy) => shortfallOf(copy) ?? []);
    for (const shortfall of shortfalls) session.onWarning(shortfall);

    const stale = out === undefined ? [] : files.filter(isStale);
    if (check) {
      for (const { path } of stale) console.error(`stale: ${path}; run this again without --check`);
      return stale.length > 0 || shortfalls.length > 0 ? FAILED_CHECK : 0;
    }
    if (out === undefined) {
      process.stdout.write(files[0].content);
      return 0;
    }
    if (!force) for (const { path } of stale) refuseForeign(path);
    writeFiles(files);
    console.error(`wrote ${out}; give it to Node with --import`);
    return 0;
  },
};
