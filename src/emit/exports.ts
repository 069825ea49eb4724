// The names under which functions are exported. An error at run time starts with that of the function that the user called.

import { GLOBALS, type Identifiers } from "./identifiers.js";
import type { TemplateHelpers } from "./strict-names.js";

export class Exports {
  /** For a function that is declared under another name: the one that it is exported as. */
  readonly aliases: Map<string, string> = new Map();
  /** Functions that a job would export, and that this module keeps for its own use. */
  readonly withheld: Set<string> = new Set();
  private readonly identifiers: Identifiers;
  private declared: string = "";
  private caller: string = "";

  constructor(identifiers: Identifiers) {
    this.identifiers = identifiers;
  }

  /** Takes a user's name with each suffix, and returns what the functions are to be declared under. */
  claim(name: string, suffixes: readonly string[], locals?: RegExp): string {
    for (const suffix of suffixes) this.identifiers.claim(name + suffix);
    if (!(GLOBALS.has(name) || locals?.test(name)) || !suffixes.includes("")) return name;
    const alias = `${name}$`;
    for (const suffix of suffixes) {
      this.identifiers.claim(alias + suffix);
      this.aliases.set(alias + suffix, name + suffix);
    }
    return alias;
  }

  nameOf(declared: string): string {
    return this.aliases.get(declared) ?? declared;
  }

  /** Templates are rendered from top to bottom, so `caller` is the function or method that was declared last. */
  readonly templateHelpers: TemplateHelpers = {
    exportFunction: (...args: unknown[]) => this.declare("function", args),
    exportClass: (...args: unknown[]) => this.declare("class", args),
    method: (name: string) => {
      this.caller = `${this.nameOf(this.declared)}.${name}`;
      return name;
    },
    caller: () => this.caller,
    argument: (name: string) => `"${this.caller}, argument ${name}"`,
    requireBigint: (name: string) =>
      `if (typeof ${name} !== "bigint") throw new TypeError("${this.caller}: ${name} must be a bigint");`,
  };

  /** The view has the `name`, and the tag may give a suffix. */
  private declare(keyword: string, args: unknown[]): string {
    const { data } = args.pop() as { data: { root: { name: string } } };
    this.declared = data.root.name + (args[0] ?? "");
    this.caller = this.nameOf(this.declared);
    const isBare = this.aliases.has(this.declared) || this.withheld.has(this.declared);
    return `${isBare ? "" : "export "}${keyword} ${this.declared}`;
  }
}
