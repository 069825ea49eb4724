import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { CURVE_OPTIONS, text } from "../options.js";

export const subgroupCheck: Command = jobCommand({
  name: "subgroup-check",
  description: "Generate a test for membership of the prime-order subgroup",
  options: { ...CURVE_OPTIONS, group: text("In place of a curve: a group such as ffdhe2048, or a safe prime") },
  example: "subgroup-check --curve ed25519 -o subgroup-check.ts",
});
