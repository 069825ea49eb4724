import type { Command } from "../command.js";
import { jobCommand } from "../job-command.js";
import { CURVE_OPTIONS, EMBED_SECRET } from "../options.js";

export const mul: Command = jobCommand({
  name: "mul",
  description: "Generate a fixed multiple of a curve point",
  positional: { name: "scalar", description: "Any integer, or an expression" },
  options: { ...CURVE_OPTIONS, ...EMBED_SECRET },
  example: "mul 0xd201000000010000 --curve bls12-381-g1 -o times-seed.ts",
});
