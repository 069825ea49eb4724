import type { Command } from "../command.js";
import { chain } from "./chain.js";
import { mul } from "./mul.js";
import { pow } from "./pow.js";

export const COMMANDS: readonly Command[] = [chain, pow, mul];
