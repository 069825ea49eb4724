import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { PRIME_MODULUS } from "../options.js";

export const legendre: Command = jobCommand({
  name: "legendre",
  description: "Generate the Legendre symbol modulo a prime",
  options: PRIME_MODULUS,
  example: "legendre --modulus bls12_381.p -o legendre.ts",
});
