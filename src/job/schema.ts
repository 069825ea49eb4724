import { z } from "zod";
import type { CurveParameters } from "../input/user-curve.js";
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
  template: z.string().optional().describe("A Handlebars template for another language, or c or rust."),
};

const embedSecret = z.boolean().optional().describe("Allows a secret into the output.");
const modulus = numeric.describe("An integer or an expression, such as 2^255 - 19.");
const signed = z.boolean().optional().describe("Whether the chain may subtract.");
const group = numeric.optional().describe("A Diffie-Hellman group's name, or a safe prime.");
const keyFile = z.string().describe("A key or certificate: PEM, DER or JWK.");
const passphraseEnv = z.string().optional().describe("The environment variable that holds the key's passphrase.");
const shared = { p: numeric, a: numeric, n: numeric.optional(), h: numeric.optional() };

export const CURVE_PARAMETERS_SCHEMA: z.ZodType<CurveParameters> = z.discriminatedUnion("form", [
  z.strictObject({ form: z.literal("weierstrass"), b: numeric, ...shared }),
  z.strictObject({ form: z.literal("edwards"), d: numeric, ...shared }),
  z.strictObject({ form: z.literal("montgomery"), b: numeric.optional(), ...shared }),
]);

const curve = z.union([z.string(), CURVE_PARAMETERS_SCHEMA]).describe("A curve's name or its parameters.");

export const JOB_SCHEMA = z.discriminatedUnion("job", [
  z.strictObject({ job: z.literal("pow"), exponent: numeric, modulus: modulus.optional(), embedSecret, ...common }),
  z.strictObject({ job: z.literal("mul"), scalar: numeric, curve, signed, embedSecret, ...common }),
  z.strictObject({ job: z.literal("clear-cofactor"), curve, signed, ...common }),
  z.strictObject({ job: z.literal("subgroup-check"), curve: curve.optional(), group, signed, ...common }),
  z.strictObject({ job: z.enum(["invert", "sqrt", "legendre"]), modulus, ...common }),
  z.strictObject({ job: z.literal("root"), degree: numeric, modulus, ...common }),
  z.strictObject({ job: z.enum(["rsa", "dh"]), keyFile, passphraseEnv, embedSecret, ...common }),
]) as z.ZodType as z.ZodType<Job>;
