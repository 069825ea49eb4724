// Shows that a peer's value is in the generator's group: by a power that gives 1, or as a square.
import { type FieldBackend, FieldUnit } from "../../emit/field-unit.js";
import type { Context } from "../../emit/module.js";
import { addPower } from "../../emit/power.js";
import type { Template } from "../../emit/templates.js";
import type { Subgroup } from "../../input/group-source.js";
import { jacobi } from "../../math/modular.js";
import type { Problem } from "../../search/method.js";
import { planPower } from "../backend.js";
import type { ChainOptions } from "../options.js";

const PEER_CHECK: Template<{ name: string; p: bigint; toOrder: string | undefined; field: FieldUnit | undefined }> = {
  path: "jobs/dh-peer",
};

/** `write` gives a helper that throws for a bad value. */
export function planPeerCheck(
  { p, q, g }: Required<Subgroup>,
  backend: FieldBackend,
  options: ChainOptions,
): { problems: Problem[]; write(context: Context): string } {
  const order = q === p >> 1n ? undefined : planPower(q, p, options);
  return {
    problems: order ? [order] : [],
    write(context) {
      const toOrder = order && addPower(context, "ToOrder", "x^q mod p", order).name;
      const field = !order && jacobi(g, p) === 1 ? FieldUnit.for(context, { modulus: p, backend }) : undefined;
      field?.allowVariableTime();
      return context.module.addHelper(`${context.name}RequirePeer`, PEER_CHECK, { p, toOrder, field });
    },
  };
}
