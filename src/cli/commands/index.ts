import type { Command } from "../command.js";
import { chain } from "./chain.js";
import { clearCofactor } from "./clear-cofactor.js";
import { dh } from "./dh.js";
import { generate } from "./generate.js";
import { invert } from "./invert.js";
import { legendre } from "./legendre.js";
import { mul } from "./mul.js";
import { pow } from "./pow.js";
import { root } from "./root.js";
import { rsa } from "./rsa.js";
import { sqrt } from "./sqrt.js";
import { subgroupCheck } from "./subgroup-check.js";

export const COMMANDS: readonly Command[] = [
  chain,
  pow,
  invert,
  sqrt,
  legendre,
  root,
  mul,
  clearCofactor,
  subgroupCheck,
  rsa,
  dh,
  generate,
];
