// What goes into one of noble's files, and where. Its code is recognised by its shape, in every version alike. Nothing
// is taken out, and each insertion is on a line that is there already, so line numbers stay.

import type * as TsMorph from "ts-morph";
import { requireCommonJs } from "../package.js";

/** Text to put before the character at an offset, and where that is, for a reader. */
export type Insertion = readonly [offset: number, text: string, place?: string];

/** The generated arithmetic has this name in a patched file. Its path takes the place of `PATH`. */
export const PATH: string = "POWSMITH_PATH";

export interface Wanted {
  readonly forms: readonly string[];
  readonly secrets: boolean;
}

const DECODER: RegExp = /from(?:Bytes|Hex)|lift_x/i;

let project: TsMorph.Project | undefined;

export function insertionsFor(text: string, wanted: Wanted): Insertion[] {
  if (!/multiplyUnsafe|sqrt|function invert/i.test(text)) return [];
  const { Project, SyntaxKind, ts } = requireCommonJs<typeof TsMorph>("ts-morph");
  project ??= new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  const file = project.createSourceFile("/noble.js", text, { overwrite: true });
  const insertions = [
    ...file.getDescendantsOfKind(SyntaxKind.ClassDeclaration).flatMap((own) => intoClass(own, wanted)),
    ...file.getDescendantsOfKind(SyntaxKind.CallExpression).flatMap((call) => aroundRoot(call, wanted)),
    ...(wanted.secrets ? file.getFunctions().flatMap(intoInverse) : []),
  ];
  if (insertions.length === 0) return [];
  const [first] = file.getStatements();
  const opening: Insertion = ts.isExternalModule(file.compilerNode)
    ? [first.getStart(), `import * as powsmith from ${PATH}; `]
    : [
        /^["']use strict/.test(first.getText()) ? first.getEnd() : first.getStart(),
        ` const powsmith = require(${PATH}); `,
      ];
  return [opening, ...insertions].sort(([left], [right]) => left - right);
}

/** `path` is where the patched file finds the arithmetic. */
export function patchedText(text: string, insertions: readonly Insertion[], path: string): string {
  const withPath = (own: string): string => own.replace(PATH, () => JSON.stringify(path));
  return insertions.reduceRight((all, [offset, own]) => all.slice(0, offset) + withPath(own) + all.slice(offset), text);
}

/** A class of points has a public multiple, and a constructor of three coordinates or, on an Edwards curve, four. */
function intoClass(points: TsMorph.ClassDeclaration, { forms, secrets }: Wanted): Insertion[] {
  const keys = namesOf(points.getConstructors()[0]);
  const form = { 3: "weierstrass", 4: "edwards" }[keys.length] ?? "";
  if (!points.getMethod("multiplyUnsafe") || !forms.includes(form)) return [];

  const parts = `Point: ${points.getName()}, CURVE, Fp, keys: ${JSON.stringify(keys)}`;
  const start = (name: string, count: number, call: (...names: string[]) => string, result = "fast"): Insertion[] => {
    const method = points.getMethod(name);
    if (!method) return [];
    const fast = `arguments.length === ${count} && powsmithMethods()?.${call(...namesOf(method))}`;
    return [atStartOf(method, `{ const fast = ${fast}; if (fast) return ${result}; }`)];
  };
  const sum = (a: string, other: string, b: string): string => `mulAddUnsafe(this, ${a}, ${other}, ${b})`;
  return [
    [
      points.getStart(),
      `const powsmithMethods = powsmith.fastMethods(() => ({ ${parts} })); `,
      "Before the class of points.",
    ],
    ...start("multiplyUnsafe", 1, (k) => `multiplyUnsafe(this, ${k})`),
    ...start("mulAddUnsafe", 3, sum),
    ...start("multiplyAndAddUnsafe", 3, (other, a, b) => sum(a, other, b), "fast.is0() ? undefined : fast"),
    ...(secrets ? start("multiply", 1, (k) => `multiply(this, ${k})`) : []),
  ];
}

/** Only where a point is decoded. Other roots, such as those of hashing to a curve, may be of secrets. */
function aroundRoot(call: TsMorph.CallExpression, { forms }: Wanted): Insertion[] {
  const [, field, callee] =
    /^(?:(\w+)\.)?(sqrt|sqrtMod|uvRatio|invertSqrt)$/.exec(call.getExpression().getText()) ?? [];
  const isRatio = callee === "uvRatio" || callee === "invertSqrt";
  if (!callee || !forms.includes(isRatio ? "edwards" : "weierstrass")) return [];
  const decoder = call
    .getAncestors()
    .map(functionNameOf)
    .find((name) => DECODER.test(name));
  const order = `${field ?? fieldInScopeOf(call)}.ORDER`;
  if (!decoder || order === ".ORDER") return [];
  // decaf448 has this function too, but the sign of its root differs between versions.
  if (callee === "invertSqrt" && !call.getSourceFile().getFunction("ed25519_pow_2_252_3")) return [];
  const place = `In ${decoder}, around the call of ${callee}.`;
  const given = [...(callee === "invertSqrt" ? ["BigInt(1)"] : []), ...call.getArguments().map((own) => own.getText())];
  return [
    [call.getStart(), `(powsmith.${isRatio ? "fastSqrtRatio" : "fastSqrt"}(${order}, ${given.join(", ")}) ?? `, place],
    [call.getEnd(), ")"],
  ];
}

function intoInverse(own: TsMorph.FunctionDeclaration): Insertion[] {
  const names = namesOf(own);
  if (!/^invert(?:Ct)?$/.test(own.getName() ?? "") || names.length !== 2) return [];
  return [atStartOf(own, `{ const fast = powsmith.fastInverse(${names.join(", ")}); if (fast) return fast; }`)];
}

function atStartOf(own: TsMorph.MethodDeclaration | TsMorph.FunctionDeclaration, text: string): Insertion {
  return [own.getBodyOrThrow().getStart() + 1, ` ${text}`, `At the start of ${own.getName()}.`];
}

function namesOf(own: TsMorph.ParameteredNode | undefined): string[] {
  return own?.getParameters().map((parameter) => parameter.getName()) ?? [];
}

/** That of a function or a method, or of the variable or property that holds one. */
function functionNameOf(node: TsMorph.Node): string {
  const { Node } = requireCommonJs<typeof TsMorph>("ts-morph");
  const named = Node.isArrowFunction(node) ? node.getParent() : Node.isFunctionLikeDeclaration(node) ? node : undefined;
  return named && Node.hasName(named) ? named.getName() : "";
}

/** noble calls a curve's field Fp, or in the file of secp256k1 sometimes Fpk1. */
function fieldInScopeOf(call: TsMorph.Node): string {
  const { Node } = requireCommonJs<typeof TsMorph>("ts-morph");
  const declared = call
    .getAncestors()
    .flatMap((node) => (Node.isBlock(node) || Node.isSourceFile(node) ? node.getVariableDeclarations() : []));
  return declared.flatMap((own) => /\bFp(?:k1)?\b/.exec(own.getName()) ?? [])[0] ?? "";
}
