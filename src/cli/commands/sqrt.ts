import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { PRIME_MODULUS } from "../options.js";

export const sqrt: Command = jobCommand({
  name: "sqrt",
  description: "Generate square roots modulo a prime",
  options: PRIME_MODULUS,
  example: "sqrt --modulus p256.p -o sqrt.ts",
});
