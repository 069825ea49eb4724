import { expect, test } from "vitest";
import { Compiler } from "../../src/compiler/compiler.js";
import { NAMED_CURVES } from "../../src/input/named-curves.js";
import { curveJobs, fieldJobs } from "../support/all-jobs";
import { checked, draft, tried } from "../support/modules";

/** Any other curve takes the same templates, with the same conditions, as one of these. */
const KINDS = "secp256k1 p224 p256 bls12-381-g1 bls12-381-g2 bn254-g1 bls12-377-g1 ed25519 babyjubjub x25519".split(
  " ",
);

const namesIn = async (jobs) => (await checked(Object.fromEntries(jobs))).functions.map(({ name }) => name);

test.each(NAMED_CURVES)("every job on $name passes its check", async ({ name, p }) => {
  const onCurve = Object.entries(curveJobs(name));
  const all = onCurve.toSpliced(onCurve.length >> 1, 0, ...Object.entries(fieldJobs(p)));
  expect(await namesIn(all)).toEqual(all.map(([job]) => job));
  if (!KINDS.includes(name)) return;
  // The order, and what else is in the file, decide which helpers are written and under what names.
  for (const jobs of [all.toReversed(), ...onCurve.map((job) => [job])]) {
    const { code } = await draft(Object.fromEntries(jobs));
    await new Compiler().typeCheck(code, false);
  }
  await tried(Object.fromEntries(all.toReversed()));
});
