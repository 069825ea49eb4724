import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { CURVE_OPTIONS } from "../options.js";

export const subgroupCheck: Command = jobCommand({
  name: "subgroup-check",
  description: "Generate a test for membership of the prime-order subgroup",
  options: CURVE_OPTIONS,
  example: "subgroup-check --curve ed25519 -o subgroup-check.ts",
});
