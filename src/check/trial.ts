// A trial is one call of a generated function, with what an independent computation says it must do.

export type Outcome =
  | { readonly expected: unknown }
  /** Where more than one result is right. */
  | { readonly accepts: (result: never) => boolean }
  | Refusal;

/** The function's own guard must throw this, with a message that holds `reason`. */
export interface Refusal {
  readonly throws: "RangeError" | "TypeError" | "Error";
  readonly reason: string;
}

export type Trial = Outcome & {
  readonly name: string;
  readonly inputs: readonly unknown[];
  /** For a class, or a function that needs more than a call: what to do with the export, given all the exports too. */
  readonly through?: (exported: never, all: never) => unknown;
  /** What the inputs stand for, where that explains a failure. */
  readonly what?: string;
  /** Takes the place of some of the module's helpers for this call, to reach what no input could. */
  readonly standIns?: Readonly<Record<string, (original: Helper) => Helper>>;
};

export type Helper = (...inputs: never[]) => unknown;

export function refused(reason: string): Refusal {
  return { throws: "RangeError", reason };
}

export function mistyped(reason: string = ""): Refusal {
  return { throws: "TypeError", reason };
}

/** Adds, for the first call of each function that passes, the same call with each argument of a wrong type. */
export function withWrongTypes(trials: readonly Trial[]): Trial[] {
  const passing = trials.filter((trial) => !("throws" in trial));
  const firsts = passing.filter((trial, index) => passing.findIndex(({ name }) => name === trial.name) === index);
  const wrong = firsts.flatMap(({ name, inputs }) =>
    inputs.flatMap((input, place) =>
      wrongTypesFor(input).map((value) => ({ name, inputs: inputs.with(place, value), ...mistyped() })),
    ),
  );
  return [...trials, ...wrong];
}

function wrongTypesFor(input: unknown): unknown[] {
  if (input instanceof Uint8Array) return [undefined, Uint16Array.from(input)];
  return typeof input === "function" || typeof input === "boolean" ? [] : [undefined];
}
