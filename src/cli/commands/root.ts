import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { PRIME_MODULUS } from "../options.js";

export const root: Command = jobCommand({
  name: "root",
  description: "Generate roots of a degree that is coprime to p - 1",
  positional: { name: "degree", description: "3 for cube roots, and so on" },
  options: PRIME_MODULUS,
  example: "root 5 --modulus bn254.r -o fifth-root.ts",
});
