// The arithmetic of the patch, as a job: an exported function for each entry of the places that are wanted.

import * as z from "zod";
import { InputError } from "../errors.js";
import { readCurve, requireWholePoints } from "../input/curve-source.js";
import type { Host } from "../input/host.js";
import type { JobDefinition, OptionsOf } from "../plan/definition.js";
import { BACKEND_OPTIONS, flag } from "../plan/options.js";
import { contextFor, curveParts } from "./curve-parts.js";
import { exportOf, REGISTER } from "./entries.js";
import { placesFor, placesOf, type Wanted } from "./places.js";

export const PATCH_OPTIONS = {
  curves: z
    .array(z.string())
    .min(1, "name at least one curve")
    .describe("The curves to speed up, with commas between them."),
  secrets: flag("Also move multiply and the inverses, which handle secret keys. Read docs/noble.md first."),
  wasm: BACKEND_OPTIONS.wasm,
  wide: BACKEND_OPTIONS.wide,
} as const;

export type PatchOptions = OptionsOf<typeof PATCH_OPTIONS>;

export function readWanted({ curves: names, secrets = false }: PatchOptions, host: Host): Wanted {
  const curves = names.map((name) => requireWholePoints(readCurve(name.trim(), host)));
  if (curves.some(({ generator, order }) => !generator || !order))
    throw new InputError("curves: give each by its name");
  return { curves: curves.filter(({ name }, i) => curves.findIndex((curve) => curve.name === name) === i), secrets };
}

export const patchNobleJob: JobDefinition<"patch-noble", typeof PATCH_OPTIONS> = {
  name: "patch-noble",
  description: "Speed up the installed copies of noble-curves, in programs that Node runs with --import",
  example: "patch-noble --curves secp256k1,ed25519 -o fast-noble.mjs",
  options: PATCH_OPTIONS,
  plan(job, host) {
    const wanted = readWanted(job, host);
    const entries = [...new Set(placesOf(wanted).map(({ entry }) => entry))].map((entry) => ({
      entry,
      plans: wanted.curves
        .filter((curve) => placesFor(curve, wanted).some((place) => place.entry === entry))
        .map((curve) => ({ curve, ...entry.plan(curve) })),
    }));
    return {
      exports: [REGISTER, ...entries.map(({ entry }) => entry)].map(({ suffix }) => suffix),
      problems: entries.flatMap(({ plans }) => plans.flatMap(({ problems = [] }) => problems)),
      write(context) {
        const { module } = context;
        module.hasAdvice = false;
        module.add("noble/register", { name: exportOf(REGISTER) });
        const curves = wanted.curves.map((curve) => curveParts(curve, context));
        const classOf = module.addHelper("classOf", "noble/class-of", { curves });
        for (const { entry, plans } of entries) {
          module.add(`noble/${entry.template}`, {
            ...entry.view,
            name: exportOf(entry),
            label: entry.label,
            classOf,
            curves: plans.map(({ curve, write }) => ({
              ...curveParts(curve, context),
              ...write(contextFor(curve, context)),
            })),
          });
        }
        return { backend: "wasm", cost: "" };
      },
      trials: (_, random) =>
        entries.flatMap(({ entry, plans }) =>
          plans.flatMap(({ curve }) => entry.trials(curve, exportOf(entry), random)),
        ),
    };
  },
};
