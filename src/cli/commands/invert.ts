import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { PRIME_MODULUS } from "../options.js";

export const invert: Command = jobCommand({
  name: "invert",
  description: "Generate inversion modulo a prime",
  options: PRIME_MODULUS,
  example: "invert --modulus secp256k1.n -o invert.ts",
});
