import { toPlain } from "../check/points.js";
import { badAffinePoints } from "../check/refusals.js";
import type { Trial } from "../check/trial.js";
import { programFor } from "../emit/chain-code.js";
import type { Context } from "../emit/module.js";
import { callsUsed, describeCost, POINTS, registerCode, type Vocabulary } from "../emit/statements.js";
import { AffineGroup, type Point } from "../math/affine.js";
import type { Curve } from "../math/curve.js";
import type { Random } from "../math/random.js";
import type { JobDefinition } from "../plan/definition.js";
import type { Family } from "../routines/tower/families.js";
import { finalPower, millerLoop, multiplyInFp12, ONE_IN_FP12, toTower } from "../routines/tower/textbook.js";
import { TOWER_OPTIONS, Tower } from "../routines/tower/unit.js";
import type { Problem } from "../search/method.js";

/** The pairs that share one run of squarings. More would save under 4%. */
const BATCH: number = 16;
/** In the loop, a value is an element of Fp12, and a point of G2 for each pair. */
const STATE_SIZE: number = 12 + 6 * BATCH;

const MILLER: Vocabulary = { ...POINTS, input: "Q", multiple: (factor) => `[${factor}]Q` };

export const pairing: JobDefinition<"pairing", typeof TOWER_OPTIONS> = {
  name: "pairing",
  description: "Generate the product of optimal ate pairings",
  example: "pairing --curve bn254 -o pairing.ts",
  options: TOWER_OPTIONS,
  plan(job) {
    const tower = new Tower(job);
    const multiple = tower.problem(
      tower.family.loop,
      ["sqr", "doubleLine", "mulByLine"],
      ["addLine", "mulByLine", "mul"],
    );
    return {
      exports: [""],
      problems: [multiple, tower.seed],
      write: (context) => ({ backend: tower.backend, cost: writePairing(tower, multiple, context) }),
      trials: (name, random) => trials(tower.family, name, random),
    };
  },
};

/** Returns its cost. */
function writePairing(tower: Tower, multiple: Problem, context: Context): string {
  const { module, name } = context;
  const view = tower.writeFinalPower(context);
  const program = programFor(multiple, context);
  const states = { name, width: STATE_SIZE, allocate: (n: number) => view.unit.allocate(n), provide: () => false };
  const { declarations, statements, result } = registerCode(program, MILLER, states, MILLER.input);
  const loopCost = describeCost(program, MILLER);
  const loop = module.addHelper(`${name}Loop`, "jobs/pairing/miller-loop", {
    ...view,
    statements: [...declarations, ...statements],
    result,
    cost: loopCost,
    subtracts: callsUsed(program, MILLER).includes("sub"),
  });
  const cost = `a loop of ${loopCost}; then ${view.cost}`;
  module.add("jobs/pairing/product", {
    ...view,
    loop,
    cost,
    batch: BATCH,
    stateSize: STATE_SIZE,
    pointsSize: 2 * BATCH,
  });
  return cost;
}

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
