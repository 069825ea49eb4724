import * as z from "zod";
import type { JobDefinition, OptionsOf } from "../plan/definition.js";
import type { ChainOptions } from "../plan/options.js";
import { clearCofactor } from "./clear-cofactor.js";
import { decode } from "./decode.js";
import { dh } from "./dh/index.js";
import { doubleMul } from "./double-mul.js";
import { encode } from "./encode.js";
import { finalExponentiation } from "./final-exponentiation.js";
import { invert } from "./invert/index.js";
import { legendre } from "./legendre.js";
import { mapToCurve } from "./map-to-curve.js";
import { mul } from "./mul/index.js";
import { multiMul } from "./multi-mul.js";
import { multiPow } from "./multi-pow.js";
import { pairing } from "./pairing.js";
import { point } from "./point/index.js";
import { pow } from "./pow/index.js";
import { root } from "./root.js";
import { rsa } from "./rsa/index.js";
import { sqrt } from "./sqrt.js";
import { subgroupCheck } from "./subgroup-check.js";

const LIST = [
  pow,
  multiPow,
  invert,
  sqrt,
  legendre,
  root,
  mul,
  doubleMul,
  multiMul,
  point,
  clearCofactor,
  subgroupCheck,
  decode,
  encode,
  mapToCurve,
  finalExponentiation,
  pairing,
  rsa,
  dh,
] as const;

export const JOBS: readonly JobDefinition[] = LIST;

/** Every job has the keys of a search, so that a program can read them from any `Job`. Where it takes none, they are unset. */
type JobOf<D> =
  D extends JobDefinition<infer Name, infer S>
    ? { readonly job: Name } & OptionsOf<S> & { readonly [Key in Exclude<keyof ChainOptions, keyof S>]?: undefined }
    : never;

/** What a user can ask for: the same keys in the library, in a config file and, in kebab case, on the command line. */
export type Job = JobOf<(typeof LIST)[number]>;

const [FIRST_SCHEMA, ...OTHER_SCHEMAS] = JOBS.map(({ name, description, options }) =>
  z.strictObject({ job: z.literal(name).describe(description), ...options }),
);

export const JOB_SCHEMA = z.discriminatedUnion("job", [FIRST_SCHEMA, ...OTHER_SCHEMAS]) as z.ZodType as z.ZodType<Job>;

export function definitionOf({ job }: Job): JobDefinition {
  return JOBS.find(({ name }) => name === job) as JobDefinition;
}

export function allowsSecret(job: Job): boolean {
  return "embedSecret" in job && job.embedSecret === true;
}
