import * as z from "zod";
import { InputError } from "../../errors.js";
import { validate } from "../../input/validate.js";
import { planHook } from "../../noble/hook.js";
import { listCopies, PATCH_OPTIONS } from "../../noble/patch.js";
import { outputPath } from "../../project/paths.js";
import { isStale, refuseForeign, writeFiles } from "../../project/write.js";
import type { Arguments, Command, Session } from "../command.js";
import { FAILED_CHECK } from "../failure.js";
import { FORCE, flag, flagsOf, text } from "../options.js";

export const patchNoble: Command = {
  name: "patch-noble",
  description: "Speed up the installed copies of noble-curves, in programs that Node runs with --import",
  options: {
    ...flagsOf(PATCH_OPTIONS),
    out: { ...text("The .mjs file to write."), alias: "o" },
    check: flag("Write nothing; exit 1 if a copy cannot be patched, or if the file is stale."),
    force: FORCE,
  },
  example: "patch-noble --curves secp256k1,ed25519 -o fast-noble.mjs",

  async run(args: Arguments, session: Session): Promise<number> {
    const { out, check, force, curves, ...rest } = args as {
      out?: string;
      check?: boolean;
      force?: boolean;
      curves?: string;
    };
    if (out === undefined && args.wasm === "import")
      throw new InputError("imported kernels are files of their own, so give `out`");
    const options = validate(z.strictObject(PATCH_OPTIONS), { ...rest, curves: curves?.split(",") });
    const patching = await planHook(options, outputPath(out ?? "fast-noble.mjs"), session);
    for (const line of listCopies(patching)) console.error(line);

    const stale = out === undefined ? [] : patching.files.filter(isStale);
    if (check) {
      for (const { path } of stale) console.error(`stale: ${path}; run this again without --check`);
      return stale.length > 0 || patching.copies.some(({ patch }) => !patch) ? FAILED_CHECK : 0;
    }
    if (out === undefined) {
      process.stdout.write(patching.files[0].content);
      return 0;
    }
    if (!force) for (const { path } of stale) refuseForeign(path);
    writeFiles(patching.files);
    console.error(`wrote ${out}; give it to Node with --import`);
    return 0;
  },
};
