import { z } from "zod";
import { SEARCH_OPTION_SCHEMAS } from "../search/options.js";
import { BACKENDS, type Job } from "./job.js";

const numeric = z.union([
  z.string(),
  z.bigint(),
  z.number().refine(Number.isSafeInteger, "this number is not an exact integer; write it as a string"),
]);

const common = {
  ...SEARCH_OPTION_SCHEMAS,
  backend: z.enum(BACKENDS).optional().describe("What supplies the arithmetic."),
  chain: z
    .union([z.string(), z.looseObject({ steps: z.array(z.unknown()) })])
    .optional()
    .describe("A chain file to use instead of searching."),
};

const embedSecret = z.boolean().optional().describe("Allows a secret into the output.");
const modulus = numeric.describe("An integer or an expression, such as 2^255 - 19.");
const signed = z.boolean().optional().describe("Whether the chain may subtract.");
const curve = z.string().describe("A curve's name.");

export const JOB_SCHEMA = z.discriminatedUnion("job", [
  z.strictObject({ job: z.literal("pow"), exponent: numeric, modulus: modulus.optional(), embedSecret, ...common }),
  z.strictObject({ job: z.literal("mul"), scalar: numeric, curve, signed, embedSecret, ...common }),
]) as z.ZodType as z.ZodType<Job>;
