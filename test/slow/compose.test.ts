import { expect, test } from "vitest";
import { NAMED_CURVES } from "../../src/input/named-curves.js";
import { curveJobs, fieldJobs } from "../support/all-jobs";
import { checked } from "../support/modules";

const namesIn = async (jobs) => (await checked(jobs)).functions.map(({ name }) => name);

test.each(NAMED_CURVES)(
  "every job on $name passes its check: alone, and together in both orders",
  async ({ name, p }) => {
    const onCurve = Object.entries(curveJobs(name));
    for (const [own, job] of onCurve) expect(await namesIn({ [own]: job })).toEqual([own]);
    const all = onCurve.toSpliced(onCurve.length >> 1, 0, ...Object.entries(fieldJobs(p)));
    for (const order of [all, all.toReversed()])
      expect(await namesIn(Object.fromEntries(order))).toEqual(order.map(([own]) => own));
  },
);
