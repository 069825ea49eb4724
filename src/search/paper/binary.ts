// Algorithms 1 and 3 of Ding, Guo, Guan, Song and Zhang, "Some New Methods to Generate Short Addition Chains".
import { ChainBuilder } from "../../chain/builder.js";
import type { Chain } from "../../chain/chain.js";
import { toBits } from "../../math/bits.js";
import type { Problem } from "../method.js";

/** Doubles for each bit, and adds 1 where it is set. */
export function binary({ exponent }: Problem): Chain {
  const builder = new ChainBuilder();
  return builder.finish(builder.multiply(0, exponent), "binary");
}

/** Makes all the powers of two first, then adds those that the exponent holds. */
export function binaryBackward({ exponent }: Problem): Chain {
  const bits = toBits(exponent);
  const builder = new ChainBuilder();
  let total = builder.shift(0, bits.length - 1);
  for (let position = bits.length - 2; position >= 0; position--) {
    if (bits[position]) total = builder.add(total, position);
  }
  return builder.finish(total, "binary-backward");
}
