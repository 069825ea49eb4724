import { plain, toPlain } from "../check/points.js";
import { OUT_OF_RANGE } from "../check/refusals.js";
import { refused } from "../check/trial.js";
import { readCurve } from "../input/curve-source.js";
import type { JobDefinition } from "../plan/definition.js";
import { CURVE, SEARCHING_OPTIONS } from "../plan/options.js";
import { MAP_TEMPLATE, planMap } from "../routines/map-to-curve/map.js";

const OPTIONS = { curve: CURVE, ...SEARCHING_OPTIONS } as const;

export const mapToCurve: JobDefinition<"map-to-curve", typeof OPTIONS> = {
  name: "map-to-curve",
  description: "Generate the steps of RFC 9380 from field elements to a point of the subgroup",
  example: "map-to-curve --curve bls12-381-g2 -o map-to-curve.ts",
  options: OPTIONS,
  plan(job, host) {
    const curve = readCurve(job.curve, host);
    const { backend, problems, write, resultFor } = planMap(curve, job, host);
    return {
      exports: [""],
      problems,
      write(context) {
        const view = write(context);
        context.module.add(MAP_TEMPLATE, view);
        return { backend, cost: view.cost };
      },
      trials(name, random) {
        const us = [0n, 1n, 1n, 1n].map((bit) => curve.a.map(() => bit * random.bigintBelow(curve.p)));
        return [
          { name, inputs: [us.map(plain)], expected: toPlain(resultFor(us)) },
          { name, inputs: [[plain(curve.a.map(() => curve.p))]], ...OUT_OF_RANGE },
          { name, inputs: [[]], ...refused("no element") },
        ];
      },
    };
  },
};
