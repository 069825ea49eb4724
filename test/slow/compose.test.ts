import { expect, test } from "vitest";
import { Compiler } from "../../src/compiler/compiler.js";
import { NAMED_CURVES } from "../../src/input/named-curves.js";
import { curveJobs, fieldJobs } from "../support/all-jobs";
import { checked, draft } from "../support/modules";

/** One curve of each form, and one with a pairing. */
const KINDS = ["secp256k1", "ed25519", "x25519", "bn254-g1"];

/** Each of these takes the same templates as a curve beside it, with other numbers. */
const ALIKE = ["p192", "p384", "brainpoolP384r1", "brainpoolP512r1", "vesta", "grumpkin", "babyjubjub"];
const CURVES = NAMED_CURVES.filter(({ name }) => process.env.ALL_CURVES || !ALIKE.includes(name));

const namesIn = async (jobs) => (await checked(Object.fromEntries(jobs))).functions.map(({ name }) => name);

test.each(CURVES)("every job on $name passes its check", async ({ name, p }) => {
  const onCurve = Object.entries(curveJobs(name));
  const all = onCurve.toSpliced(onCurve.length >> 1, 0, ...Object.entries(fieldJobs(p)));
  expect(await namesIn(all)).toEqual(all.map(([job]) => job));
  if (!KINDS.includes(name)) return;
  // The order, and what else is in the file, decide which helpers are written and under what names.
  // Both Weierstrass curves have most jobs, and one of them is enough for a job alone.
  const alone = onCurve.filter(([job]) => name !== "bn254-g1" || !(job in curveJobs(KINDS[0])));
  for (const jobs of [all.toReversed(), ...alone.map((job) => [job])]) {
    const { code } = await draft(Object.fromEntries(jobs));
    await new Compiler().typeCheck(code, false);
  }
});
