import { OUT_OF_RANGE } from "../check/refusals.js";
import { refused } from "../check/trial.js";
import type { JobDefinition } from "../plan/definition.js";
import { finalPower, ONE_IN_FP12, sparse, toTower } from "../routines/tower/textbook.js";
import { type FinalPowerView, TOWER_OPTIONS, Tower } from "../routines/tower/unit.js";

export const finalExponentiation: JobDefinition<"final-exponentiation", typeof TOWER_OPTIONS> = {
  name: "final-exponentiation",
  description: "Generate the power in Fp12 that ends a pairing",
  example: "final-exponentiation --curve bls12-381 -o final-exponentiation.ts",
  options: TOWER_OPTIONS,
  plan(job) {
    const tower = new Tower(job);
    return {
      exports: [""],
      problems: [tower.seed],
      write(context) {
        const view = tower.writeFinalPower(context);
        context.module.add<FinalPowerView>("jobs/final-exponentiation", view);
        return { backend: tower.backend, cost: view.cost };
      },
      trials(name, random) {
        const { family } = tower;
        const x = ONE_IN_FP12.map((coefficient) => coefficient.map(() => random.bigintBelow(family.g1.p)));
        return [
          { name, inputs: [toTower(x)], expected: toTower(finalPower(family, x)) },
          { name, inputs: [toTower(sparse({}))], ...refused("0 has no") },
          { name, inputs: [toTower(sparse({ 5: [0n, family.g1.p] }))], ...OUT_OF_RANGE },
        ];
      },
    };
  },
};
