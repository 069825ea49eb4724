// Shows that a peer's value is in the generator's group: by a power that gives 1, or as a square.

import { type Refusal, refused } from "../../check/trial.js";
import { addPower } from "../../emit/chain-code.js";
import { FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
import type { FieldBackend } from "../../emit/register-unit.js";
import type { Subgroup } from "../../input/group-source.js";
import { jacobi } from "../../math/modular.js";
import { planPower } from "../../plan/backend.js";
import type { ChainOptions } from "../../plan/options.js";
import type { Problem } from "../../search/method.js";

/** `write` gives a helper that throws for a bad value. */
export function planPeerCheck(
  { p, q, g }: Required<Subgroup>,
  backend: FieldBackend,
  options: ChainOptions,
): { problems: Problem[]; write(context: Context): string; badPeers(): (readonly [bigint, Refusal])[] } {
  const order = q === p >> 1n ? undefined : planPower(q, p, options);
  return {
    problems: order ? [order] : [],
    write(context) {
      const toOrder = order && addPower(context, "ToOrder", "x^q mod p", order).name;
      const field = !order && jacobi(g, p) === 1 ? FieldUnit.for(context, { modulus: p, backend }) : undefined;
      field?.allowVariableTime();
      return context.module.addHelper(`${context.name}RequirePeer`, "jobs/dh/peer-check", { p, toOrder, field });
    },
    badPeers() {
      const outOfRange = [0n, 1n, p - 1n, p].map((y) => [y, refused("between 1 and p - 1")] as const);
      // -1 is outside a group of odd order, and so is -g. A generator that is no square makes the whole field its group.
      const isChecked = q % 2n === 1n && (order !== undefined || jacobi(g, p) === 1);
      return isChecked ? [...outOfRange, [p - g, refused("not in the group")]] : outOfRange;
    },
  };
}
