import type { Options } from "yargs";

/** Parsed arguments in camel case: only those that the user gave. */
export type Arguments = Readonly<Record<string, unknown>>;

export interface Command {
  readonly name: string;
  readonly description: string;
  readonly positional?: {
    readonly name: string;
    readonly description: string;
    readonly isOptional?: boolean;
    readonly isMany?: boolean;
  };
  readonly options: Readonly<Record<string, Options>>;
  readonly example: string;
  /** Resolves to the exit status. */
  run(args: Arguments, session: Session): Promise<number>;
}

/** What every call of the library gets. */
export interface Session {
  readonly signal: AbortSignal;
  onWarning(message: string): void;
}
