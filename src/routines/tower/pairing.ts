// The product of optimal ate pairings: Miller's loop on a searched chain, and then the final power.

import { programFor } from "../../emit/chain-code.js";
import type { Context } from "../../emit/module.js";
import { callsUsed, describeCost, POINTS, registerCode, type Vocabulary } from "../../emit/statements.js";
import type { Problem } from "../../search/method.js";
import type { FinalPowerView, Tower } from "./unit.js";

export const PAIRING_TEMPLATE: string = "routines/tower/product";

/** The pairs that share one run of squarings. More would save under 4%. */
const BATCH: number = 16;
/** In the loop, a value is an element of Fp12, and a point of G2 for each pair. */
const STATE_SIZE: number = 12 + 6 * BATCH;

const MILLER: Vocabulary = { ...POINTS, input: "Q", multiple: (factor) => `[${factor}]Q` };

export interface PairingPlan {
  readonly problems: readonly Problem[];
  /** Writes the helpers, and returns the view for `PAIRING_TEMPLATE`. */
  write(context: Context): FinalPowerView;
}

export function planPairing(tower: Tower): PairingPlan {
  const multiple = tower.problem(
    tower.family.loop,
    ["sqr", "doubleLine", "mulByLine"],
    ["addLine", "mulByLine", "mul"],
  );
  return { problems: [multiple, tower.seed], write: (context) => writePairing(tower, multiple, context) };
}

function writePairing(tower: Tower, multiple: Problem, context: Context): FinalPowerView {
  const { module, name } = context;
  const view = tower.writeFinalPower(context);
  const program = programFor(multiple, context);
  const states = { name, width: STATE_SIZE, allocate: (n: number) => view.unit.allocate(n), provide: () => false };
  const { declarations, statements, result } = registerCode(program, MILLER, states, MILLER.input);
  const loopCost = describeCost(program, MILLER);
  const loop = module.addHelper(`${name}Loop`, "routines/tower/miller-loop", {
    ...view,
    statements: [...declarations, ...statements],
    result,
    cost: loopCost,
    subtracts: callsUsed(program, MILLER).includes("sub"),
  });
  const cost = `a loop of ${loopCost}; then ${view.cost}`;
  const more = { loop, batch: BATCH, stateSize: STATE_SIZE, pointsSize: 2 * BATCH };
  return { ...view, ...more, cost };
}
