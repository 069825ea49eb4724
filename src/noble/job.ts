// The arithmetic of the patch, as a job: an exported function for each entry of the places that are wanted.

import * as z from "zod";
import { InputError } from "../errors.js";
import { findNamedCurve } from "../input/constants.js";
import { readCurve } from "../input/curve-source.js";
import type { Host } from "../input/host.js";
import { foldName } from "../input/spelling.js";
import type { JobDefinition, OptionsOf } from "../plan/definition.js";
import { BACKEND_OPTIONS, flag } from "../plan/options.js";
import { type Family, readFamily } from "../routines/tower/families.js";
import { contextFor, curveHelpers } from "./curve-helpers.js";
import { exportOf, REGISTER } from "./entries.js";
import { hasClass, placesFor, placesOf, type Wanted } from "./places.js";

export const PATCH_OPTIONS = {
  curves: z
    .array(z.string())
    .min(1, "name at least one curve")
    .describe("The curves to speed up, with commas between them."),
  secrets: flag("Also move the work on secret keys, such as multiply and the inverses. Read docs/patch.md first."),
  sums: flag("Also move pippenger, which adds to the size. bls12-381 and bn254 always have it."),
  wasm: BACKEND_OPTIONS.wasm,
  wide: BACKEND_OPTIONS.wide,
} as const;

export type PatchOptions = OptionsOf<typeof PATCH_OPTIONS>;

export function readWanted({ curves: names, secrets = false, sums = false }: PatchOptions, host: Host): Wanted {
  const families = names.flatMap((name) => familyNamed(name.trim()) ?? []);
  const curves = names.flatMap((name) => {
    const family = familyNamed(name.trim());
    return family ? [family.g1, family.g2] : readCurve(name.trim(), host);
  });
  for (const { name, form } of curves) {
    if (findNamedCurve(name) === undefined) throw new InputError("curves: give each by its name");
    if (form === "montgomery" && !secrets)
      throw new InputError(`curves: all of ${name}'s work is on secret keys, so it needs \`secrets\``);
  }
  return { curves: [...new Set(curves)], paired: families.flatMap(({ g1, g2 }) => [g1, g2]), secrets, sums };
}

/** A pairing curve's name, with no group after it, stands for both groups and the pairing. */
function familyNamed(name: string): Family | undefined {
  const isFirstGroup = /^(?:bls12-381|bn254)-g1$/.test(findNamedCurve(name)?.name ?? "");
  return isFirstGroup && !foldName(name).endsWith("g1") ? readFamily(name) : undefined;
}

export const patchNobleJob: JobDefinition<"patch-noble", typeof PATCH_OPTIONS> = {
  name: "patch-noble",
  description: "Speed up the installed copies of noble-curves, in programs that Node or Bun runs",
  example: "patch-noble --curves secp256k1,ed25519 -o fast-noble.mjs",
  options: PATCH_OPTIONS,
  plan(job, host) {
    const wanted = readWanted(job, host);
    const entries = [...new Set(placesOf(wanted).map(({ entry }) => entry))].map((entry) => ({
      entry,
      plans: wanted.curves
        .filter((curve) => placesFor(curve, wanted).some((place) => place.entry === entry))
        .map((curve) => ({ curve, ...entry.plan(curve, host) })),
    }));
    return {
      exports: [REGISTER, ...entries.map(({ entry }) => entry)].map(({ suffix }) => suffix),
      problems: entries.flatMap(({ plans }) => plans.flatMap(({ problems = [] }) => problems)),
      write(context) {
        const { module } = context;
        module.isForPeople = false;
        const curves = wanted.curves.filter(hasClass).map((curve) => curveHelpers(curve, context));
        module.add("noble/register", { name: exportOf(REGISTER), hasClasses: curves.length > 0 });
        const classOf = curves.length > 0 && module.addHelper("classOf", "noble/class-of", { curves });
        for (const { entry, plans } of entries) {
          module.add(`noble/${entry.template}`, {
            ...entry.view,
            name: exportOf(entry),
            label: entry.label,
            classOf,
            curves: plans.map(({ curve, write }) => ({
              ...curveHelpers(curve, context),
              ...write(contextFor(curve, context)),
            })),
          });
        }
        return { backend: "wasm", cost: "" };
      },
      trials: (_, random) =>
        entries.flatMap(({ entry, plans }) =>
          plans.flatMap(({ curve }) => entry.trials(curve, exportOf(entry), random, host)),
        ),
    };
  },
};
