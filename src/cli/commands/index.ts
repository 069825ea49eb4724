import type { Command } from "../command.js";
import { chain } from "./chain.js";
import { clearCofactor } from "./clear-cofactor.js";
import { mul } from "./mul.js";
import { pow } from "./pow.js";
import { subgroupCheck } from "./subgroup-check.js";

export const COMMANDS: readonly Command[] = [chain, pow, mul, clearCofactor, subgroupCheck];
