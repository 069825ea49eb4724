import type { z } from "zod";
import type { Trial } from "../check/trial.js";
import type { Context, Summary } from "../emit/module.js";
import type { BareChain } from "../emit/user-template.js";
import type { Host } from "../input/host.js";
import type { Random } from "../math/random.js";
import type { Problem } from "../search/method.js";

/** A schema for each config key. Its description is the flag's help too. */
export type Shape = Readonly<Record<string, z.ZodType>>;

export type OptionsOf<S extends Shape> = Readonly<z.output<z.ZodObject<S>>>;

/** A job's command, help, config schema and library type all derive from this. */
export interface JobDefinition<Name extends string = string, S extends Shape = Shape> {
  readonly name: Name;
  readonly description: string;
  /** A command line, after "powsmith". */
  readonly example: string;
  /** What the export is called unless the user says. By default that is the job's name, in camel case. */
  readonly exportName?: string;
  /** The option that the command takes without a flag. */
  readonly positional?: string;
  readonly options: S;
  /** Reads and checks all the input. It does not search. */
  plan(job: OptionsOf<S>, host: Host): Plan | Promise<Plan>;
}

/** A job with every number worked out. All that it still lacks is chains. */
export interface Plan {
  /** What follows the user's name in each function that it exports. */
  readonly exports: readonly string[];
  /** The same job with one more export, which is left out where another function of the file has that name already. */
  readonly extended?: { readonly suffix: string; readonly plan: Plan };
  /** Names that its own code would hide, so that its export must be declared under another. */
  readonly locals?: RegExp;
  /** Every chain that `write` will ask for. */
  readonly problems: readonly Problem[];
  /** The one chain that the job is about, which a chain file may supply. */
  readonly main?: Problem;
  /** Set where `embedSecret` may be given although nothing is secret. */
  readonly isPublic?: boolean;
  /** Which of a file's keys it is for. */
  readonly key?: string;
  /** Writes the functions. It depends on nothing but the plan and its chains. */
  write(context: Context): Summary;
  /** Calls of those functions, with results from an independent computation. */
  trials(name: string, random: Random): Trial[];
  /** For a job that needs nothing around its chain to be safe and right, and so suits another language. */
  bare?(context: Pick<Context, "chainFor">): BareChain;
  /** Where it has no `bare`: what a user of a template can ask for. */
  readonly instead?: string;
}
