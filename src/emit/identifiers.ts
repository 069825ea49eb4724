// The one place that decides whether a name is safe in generated code.
import { InputError } from "../errors.js";
import { quote } from "../input/quoting.js";

const KEYWORDS: string = `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield`;

/** What a module's loader relies on. A module with an export `then` cannot be imported dynamically. */
const OF_LOADER: string = "__esModule __proto__ exports globalThis module require then";

/**
 * The globals that generated code uses, as values or as types. A function may be exported under one of these names, but
 * must not be declared under it. A test holds the list to what the compiler finds in the templates' output.
 */
export const GLOBALS: ReadonlySet<string> = new Set(
  `Array ArrayBuffer BigInt BigInt64Array Boolean DataView Error Int16Array Int32Array Math NonNullable Number Object Omit RangeError Readonly Record
  ReturnType String Symbol TypeError Uint8Array WeakMap WeakSet WebAssembly atob crypto`.split(/\s+/),
);

/** Latin, Greek and Cyrillic letters. The whole set of Unicode identifiers differs between engines and compilers. */
const IDENTIFIER: RegExp = /^(?!\d)[\w$À-ÖØ-öø-ɏΑ-ΡΣ-Ωα-ωА-я]+$/;

const RESERVED: ReadonlySet<string> = new Set(`${KEYWORDS} ${OF_LOADER} Infinity NaN`.split(/\s+/));

/** The names of one scope: a module, or a function in it. */
export class Identifiers {
  private readonly taken: Set<string> = new Set();

  /** Takes a user's name exactly as given. */
  claim(name: string): void {
    if (!IDENTIFIER.test(name)) {
      throw new InputError(
        `the name ${quote(name)} is not an identifier; use letters, digits and _, and start with a letter`,
      );
    }
    if (RESERVED.has(name))
      throw new InputError(`the name ${quote(name)} is reserved in JavaScript or generated code; choose another`);
    if (this.taken.has(name)) throw new InputError(`two functions would be named ${quote(name)}; rename one`);
    this.taken.add(name);
  }

  /** The names of a function inside this scope, which must hide none of the scope's. */
  inner(parameters: readonly string[]): Identifiers {
    const inner = new Identifiers();
    for (const name of [...this.taken, ...parameters]) inner.taken.add(name);
    return inner;
  }

  has(name: string): boolean {
    return this.taken.has(name);
  }

  /** Takes `wanted`, with a number after it if need be. */
  fresh(wanted: string): string {
    let name = wanted;
    for (let suffix = 2; this.taken.has(name); suffix++)
      name = `${wanted}${/[A-Z\d]$/.test(wanted) ? "_" : ""}${suffix}`;
    this.taken.add(name);
    return name;
  }
}
