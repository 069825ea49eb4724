import type { CachingCompiler } from "./noble-bundlers.js";

/** As much of webpack's compiler, or Rspack's, as is needed here. */
export interface WebpackCompiler extends CachingCompiler {
  readonly options: CachingCompiler["options"] & {
    readonly resolve?: { readonly alias?: unknown };
    readonly module?: { readonly rules?: readonly unknown[] };
    readonly externals?: unknown;
  };
  readonly webpack: {
    readonly NormalModuleReplacementPlugin: new (
      pattern: RegExp,
      replace: (resource: { request: string }) => void,
    ) => { apply(compiler: unknown): void };
  };
}

/** By a loader, as bytes, or as an external. webpack's own handling gives no default export, and an asset gives a URL. */
export function webpackLoadsWasm({ module, externals }: WebpackCompiler["options"], path: string): boolean {
  const matches = (test: unknown): boolean => test instanceof RegExp && test.test(path);
  const rules = (module?.rules ?? []) as readonly (Record<string, unknown> | undefined)[];
  const loads = rules.some(
    (rule) => matches(rule?.test) && (rule?.loader || rule?.use || rule?.type === "asset/bytes"),
  );
  return loads || [externals].flat().some(matches);
}
