import { toPlain } from "../check/points.js";
import { badAffinePoints } from "../check/refusals.js";
import type { Trial } from "../check/trial.js";
import { AffineGroup, type Point } from "../math/affine.js";
import type { Curve } from "../math/curve.js";
import type { Random } from "../math/random.js";
import type { JobDefinition } from "../plan/definition.js";
import type { Family } from "../routines/tower/families.js";
import { PAIRING_TEMPLATE, planPairing } from "../routines/tower/pairing.js";
import { finalPower, millerLoop, multiplyInFp12, ONE_IN_FP12, toTower } from "../routines/tower/textbook.js";
import { TOWER_OPTIONS, Tower } from "../routines/tower/unit.js";

export const pairing: JobDefinition<"pairing", typeof TOWER_OPTIONS> = {
  name: "pairing",
  description: "Generate the product of optimal ate pairings",
  example: "pairing --curve bn254 -o pairing.ts",
  options: TOWER_OPTIONS,
  plan(job) {
    const tower = new Tower(job);
    const { problems, write } = planPairing(tower);
    return {
      exports: [""],
      problems,
      write(context) {
        const view = write(context);
        context.module.add(PAIRING_TEMPLATE, view);
        return { backend: tower.backend, cost: view.cost };
      },
      trials: (name, random) => trials(tower.family, name, random),
    };
  },
};

function trials(family: Family, name: string, random: Random): Trial[] {
  const some = (curve: Curve): Point =>
    new AffineGroup(curve).multiply(curve.generator as Point, 1n + random.bigintBelow(1000n)) as Point;
  const pairs = [0, 1].map(() => [some(family.g1), some(family.g2)]);
  const [f, g] = pairs.map(([P, Q]) => millerLoop(family, P, Q));
  const inputs = [...pairs, [null, pairs[0][1]]].map(([P, Q]) => ({ g1: toPlain(P), g2: toPlain(Q) }));
  const refusals = (["g1", "g2"] as const).flatMap((group, place) =>
    badAffinePoints(family[group], pairs[0][place]).map(([point, refusal]) => ({
      name,
      inputs: [[{ ...inputs[0], [group]: point }]],
      ...refusal,
    })),
  );
  return [
    { name, inputs: [inputs], expected: toTower(finalPower(family, multiplyInFp12(family, f, g))) },
    { name, inputs: [[]], expected: toTower(ONE_IN_FP12) },
    ...refusals,
  ];
}
