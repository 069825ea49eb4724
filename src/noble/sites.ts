// Finds places in one of noble's files by the shape of its code, in every version alike.

import type * as TsMorph from "ts-morph";
import { requireCommonJs } from "../package.js";

/** Text to put before the character at an offset. */
export interface Site {
  readonly offset: number;
  readonly insert: string;
}

export type NobleFile = TsMorph.SourceFile;
type Callable = TsMorph.MethodDeclaration | TsMorph.FunctionDeclaration;

function library(): typeof TsMorph {
  return requireCommonJs<typeof TsMorph>("ts-morph");
}

let project: TsMorph.Project | undefined;

export function parseNoble(text: string): NobleFile {
  project ??= new (library().Project)({ useInMemoryFileSystem: true, skipLoadingLibFiles: true });
  return project.createSourceFile("/noble.js", text, { overwrite: true });
}

/** Where a file can load the arithmetic, under the name `powsmith`. */
export function opening(file: NobleFile, path: string): Site {
  const [first] = file.getStatements();
  if (library().ts.isExternalModule(file.compilerNode))
    return { offset: first.getStart(), insert: `import * as powsmith from ${path}; ` };
  const offset = /^["']use strict/.test(first.getText()) ? first.getEnd() : first.getStart();
  return { offset, insert: ` const powsmith = require(${path}); ` };
}

/** A class of points can negate, and has a constructor of three coordinates or, on an Edwards curve, four. */
function pointClasses(file: NobleFile): TsMorph.ClassDeclaration[] {
  return file
    .getDescendantsOfKind(library().SyntaxKind.ClassDeclaration)
    .filter((points) => points.getMethod("negate") && [3, 4].includes(namesOf(points.getConstructors()[0]).length));
}

/** `statement` gets the class's name and those of its coordinates. */
export function afterPointClass(file: NobleFile, statement: (name: string, keys: string[]) => string): Site[] {
  return pointClasses(file).map((points) => ({
    offset: points.getEnd(),
    insert: ` ${statement(points.getName() ?? "", namesOf(points.getConstructors()[0]))}`,
  }));
}

/**
 * Returns early from a point's method with what `call` gives, if that is anything. `call` gets the class's name and
 * then the parameters'. A call with another count of arguments stays with noble.
 */
export function atStartOfMethod(
  file: NobleFile,
  name: string,
  count: number,
  call: (...names: string[]) => string,
  result: string = "fast",
): Site[] {
  return pointClasses(file).flatMap((points) => {
    const method = points.getMethod(name);
    if (!method || namesOf(method).length < count) return [];
    const fast = `arguments.length === ${count} ? ${call(points.getName() ?? "", ...namesOf(method))} : undefined`;
    return returnEarly(method, fast, result);
  });
}

/** The same for the functions of a name, at any depth. `call` gets the parameters' names, and may decline. */
export function atStartOfFunction(file: NobleFile, name: RegExp, call: (...names: string[]) => string | false): Site[] {
  return file.getDescendantsOfKind(library().SyntaxKind.FunctionDeclaration).flatMap((declaration) => {
    const fast = name.test(declaration.getName() ?? "") && call(...namesOf(declaration));
    return fast ? returnEarly(declaration, fast, "fast") : [];
  });
}

function returnEarly(callable: Callable, fast: string, result: string): Site {
  return { offset: callable.getBodyOrThrow().getStart() + 1, insert: earlyReturn(fast, result) };
}

function earlyReturn(fast: string, result: string = "fast"): string {
  return ` { const fast = ${fast}; if (fast !== undefined) return ${result}; }`;
}

/**
 * Tries `call` before each call of `callee` inside a function whose name matches `within`. It gets the field that the
 * callee belongs to, and the text of its arguments.
 */
export function beforeCall(
  file: NobleFile,
  callee: RegExp,
  within: RegExp,
  call: (field: string, ...given: string[]) => string,
): Site[] {
  const { Node } = library();
  return callsOf(file, callee, within).flatMap((node) => {
    const owner = /^(\w+)\./.exec(node.getExpression().getText())?.[1];
    // Only a call that is assigned or passed as a whole can have `??` before it, with no brackets.
    const parent = node.getParent();
    const isAssigned = Node.isBinaryExpression(parent) && parent.getOperatorToken().getText() === "=";
    const field = owner ?? fieldInScopeOf(node) ?? "undefined";
    if (!(isAssigned || Node.isVariableDeclaration(parent) || Node.isCallExpression(parent))) return [];
    const given = node.getArguments().map((argument) => argument.getText().replace(/\s+/g, " "));
    return { offset: node.getStart(), insert: `${call(field, ...given)} ?? ` };
  });
}

/** Returns early, after a statement that keeps the result of `callee` in a variable. `call` gets the variable's name. */
export function afterResultOf(file: NobleFile, callee: RegExp, within: RegExp, call: (name: string) => string): Site[] {
  return callsOf(file, callee, within).flatMap((node) => {
    const variable = node.getParentIfKind(library().SyntaxKind.VariableDeclaration);
    return variable
      ? { offset: variable.getVariableStatementOrThrow().getEnd(), insert: earlyReturn(call(variable.getName())) }
      : [];
  });
}

function callsOf(file: NobleFile, callee: RegExp, within: RegExp): TsMorph.CallExpression[] {
  return file.getDescendantsOfKind(library().SyntaxKind.CallExpression).filter((node) => {
    const [, name = ""] = /^(?:\w+\.)?(\w+)$/.exec(node.getExpression().getText()) ?? [];
    return callee.test(name) && node.getAncestors().some((above) => within.test(functionNameOf(above)));
  });
}

function namesOf(callable: TsMorph.ParameteredNode | undefined): string[] {
  return callable?.getParameters().map((parameter) => parameter.getName()) ?? [];
}

/** That of a function or a method, or of the variable or property that holds one. */
function functionNameOf(node: TsMorph.Node): string {
  const { Node } = library();
  const named = Node.isArrowFunction(node) ? node.getParent() : Node.isFunctionLikeDeclaration(node) ? node : undefined;
  return named && Node.hasName(named) ? named.getName() : "";
}

/** noble calls a curve's field Fp, or in the file of secp256k1 sometimes Fpk1. */
function fieldInScopeOf(call: TsMorph.Node): string | undefined {
  const { Node } = library();
  const declared = call
    .getAncestors()
    .flatMap((node) => (Node.isBlock(node) || Node.isSourceFile(node) ? node.getVariableDeclarations() : []));
  return declared.flatMap((variable) => /\bFp(?:k1)?\b/.exec(variable.getName()) ?? [])[0];
}
