import { expect, test } from "vitest";
import { NAMED_CURVES } from "../../src/input/named-curves.js";
import { curveJobs, fieldJobs } from "../support/all-jobs";
import { checked } from "../support/modules";

/** Any other curve takes the same templates, with the same conditions, as one of these. */
const KINDS = "secp256k1 p224 p256 bls12-381-g1 bls12-381-g2 bn254-g1 bls12-377-g1 ed25519 babyjubjub x25519".split(
  " ",
);

const namesIn = async (jobs) => (await checked(Object.fromEntries(jobs))).functions.map(({ name }) => name);

test.each(NAMED_CURVES)("every job on $name passes its check", async ({ name, p }) => {
  const onCurve = Object.entries(curveJobs(name));
  const all = onCurve.toSpliced(onCurve.length >> 1, 0, ...Object.entries(fieldJobs(p)));
  const modules = KINDS.includes(name) ? [all, all.toReversed(), ...onCurve.map((job) => [job])] : [all];
  for (const jobs of modules) expect(await namesIn(jobs)).toEqual(jobs.map(([own]) => own));
});
