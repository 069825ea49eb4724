// All but these definitions is loaded only when a job asks for it.
import * as z from "zod";
import type { JobDefinition } from "../definition.js";
import { SEARCHING_OPTIONS } from "../options.js";

const OPTIONS = { curve: z.string().describe("bls12-381 or bn254."), ...SEARCHING_OPTIONS } as const;

export const finalExponentiation: JobDefinition<"final-exponentiation", typeof OPTIONS> = {
  name: "final-exponentiation",
  description: "Generate the power in Fp12 that ends a pairing",
  example: "final-exponentiation --curve bls12-381 -o final-exponentiation.ts",
  options: OPTIONS,
  plan: async (job) => (await import("./plans.js")).planFinalExponentiation(job),
};

export const pairing: JobDefinition<"pairing", typeof OPTIONS> = {
  name: "pairing",
  description: "Generate the product of optimal ate pairings",
  example: "pairing --curve bn254 -o pairing.ts",
  options: OPTIONS,
  plan: async (job) => (await import("./plans.js")).planPairing(job),
};
