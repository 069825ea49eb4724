import type { Options } from "yargs";

/** Parsed arguments in camel case: only those that the user gave. */
export type Arguments = Readonly<Record<string, unknown>>;

/** A command loads the library inside `run`, so that `--help` does not wait for it. */
export interface Command {
  readonly name: string;
  readonly description: string;
  readonly positional?: { readonly name: string; readonly description: string };
  readonly options: Readonly<Record<string, Options>>;
  readonly example: string;
  /** Resolves to the exit status. */
  run(args: Arguments, signal: AbortSignal): Promise<number>;
}
