import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { CURVE_OPTIONS } from "../options.js";

export const clearCofactor: Command = jobCommand({
  name: "clear-cofactor",
  description: "Generate the map from a curve into its prime-order subgroup",
  options: CURVE_OPTIONS,
  example: "clear-cofactor --curve bls12-381-g2 -o clear-cofactor.ts",
});
