// How generated functions get their operations and their registers.

/** Arithmetic on numbered registers. In generated code it is a function that returns the operations. */
export interface Provider {
  readonly name: string;
  /** The registers that one of its values takes. */
  readonly width: number;
  /** The first of `count` registers that nothing else uses. Those that `areKept` last from call to call, and are not wiped. */
  allocate(count: number, areKept?: boolean): number;
  /** Whether it has the operation, which is then written. */
  provide(operation: string): boolean;
  /** The name of a function that its users share, which is then written. */
  sharedHelper?(name: string): string;
}

/** How generated code asks whether a unit runs on a kernel. A run-time modulus must be chosen first. */
export interface OnKernelView {
  readonly name: string;
  readonly prepare: string | undefined;
  readonly modulusBits: number | undefined;
}

/** The functions that `code` calls by a bare name. A test holds this to the compiler's reading. */
export function callsIn(code: string): Set<string> {
  const withoutTexts = code.replace(/\/\*\*.*?\*\/|\/\/[^\n]*|"[^"\n]*"/gs, "");
  return new Set(withoutTexts.match(/(?<![\w$]|[^.]\.)[a-z]\w*(?=\()/g));
}

/** The statements that fetch each operation that `code` calls, from the first provider that has it. */
export function fetchOperations(providers: readonly Provider[], code: string): string[] {
  const wanted = callsIn(code);
  return providers.flatMap((provider) => {
    const operations = [...wanted].filter((call) => provider.provide(call) && wanted.delete(call));
    return operations.length === 0 ? [] : `const { ${operations.join(", ")} } = ${provider.name}();`;
  });
}

const NAMES_PER_LINE: number = 10;

/** Numbers registers for each name, which stands for so many of the provider's values in a row. */
export function declareRegisters(
  provider: Provider,
  counts: readonly (readonly [string, number])[],
  areKept?: boolean,
): string[] {
  const declarations = counts.map(([name, count]) => `${name} = ${provider.allocate(count * provider.width, areKept)}`);
  const lines: string[] = [];
  for (let first = 0; first < declarations.length; first += NAMES_PER_LINE)
    lines.push(`const ${declarations.slice(first, first + NAMES_PER_LINE).join(", ")};`);
  return lines;
}

/** The same on one line, with a comment that says how far each name reaches. */
export function declareWithSizes(
  provider: Provider,
  counts: readonly (readonly [string, number])[],
  areKept?: boolean,
): string {
  const sizes = counts.map(([, count]) => count * provider.width);
  const line = declareRegisters(provider, counts, areKept).join(" ");
  if (sizes.every((size) => size === 1)) return line;
  if (new Set(sizes).size === 1) return `${line} // ${sizes[0]} registers${sizes.length > 1 ? " each" : ""}`;
  return `${line} // ${sizes.slice(0, -1).join(", ")} and ${sizes.at(-1)} registers`;
}
