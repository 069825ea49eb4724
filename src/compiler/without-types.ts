// Derives JavaScript by cutting the types out of a module's text. TypeScript's own printer would lay the rest out anew,
// with no blank lines, and people read this output. The type check allows only syntax that can be cut out.

import type { ts as Compiler } from "ts-morph";

type Node = Compiler.Node;
type Cut = readonly [start: number, end: number];

/** The parts that any kind of node may have, and that only say something about types. */
interface Typed {
  readonly type?: Node;
  readonly questionToken?: Node;
  readonly typeParameters?: Compiler.NodeArray<Node>;
  readonly typeArguments?: Compiler.NodeArray<Node>;
  readonly modifiers?: readonly Node[];
}

export function withoutTypes(ts: typeof Compiler, source: string, isCommonJs: boolean): string {
  const file = ts.createSourceFile("module.ts", source, ts.ScriptTarget.ES2022, true);
  const cuts: Cut[] = [];
  const exported: string[] = [];
  let byDefault: string | undefined;

  const has = (node: Node, kind: Compiler.SyntaxKind): boolean =>
    (node as Typed).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
  const isOnlyAType = (node: Node): boolean =>
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    has(node, ts.SyntaxKind.DeclareKeyword) ||
    (ts.isPropertyDeclaration(node) && !node.initializer) ||
    ((ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) && !node.body);
  /** With the comments and blank lines above it, but not a comment that ends the line before. */
  const cutLines = ({ pos, end }: Node): unknown => cuts.push([pos === 0 ? 0 : source.indexOf("\n", pos), end]);
  /** As in `(reg[a] as bigint)`. */
  const isBracketedForCast = (node: Node): boolean => {
    if (!ts.isParenthesizedExpression(node) || !ts.isAsExpression(node.expression)) return false;
    let inner = node.expression.expression;
    while (ts.isAsExpression(inner)) inner = inner.expression;
    return !ts.isNewExpression(node.parent) && /^[\w$.]+(\[[^\]]*\])?$/.test(inner.getText());
  };

  function visit(node: Node): unknown {
    if (isOnlyAType(node)) return cutLines(node);
    if (isCommonJs && ts.isExportDeclaration(node)) {
      for (const { name, propertyName = name } of (node.exportClause as Compiler.NamedExports).elements)
        if (name.text === "default") byDefault = propertyName.text;
        else exported.push(`exports.${name.text} = ${propertyName.text};`);
      return cutLines(node);
    }
    if (isBracketedForCast(node)) cuts.push([node.getStart(), node.getStart() + 1], [node.end - 1, node.end]);
    if (ts.isAsExpression(node) || ts.isSatisfiesExpression(node) || ts.isNonNullExpression(node)) {
      cuts.push([node.expression.end, node.end]);
      return visit(node.expression);
    }
    const { type, questionToken, typeParameters, typeArguments, modifiers = [] } = node as Typed;
    if (type) cuts.push([type.pos - ":".length, type.end]);
    if (questionToken && !ts.isConditionalExpression(node)) cuts.push([questionToken.pos, questionToken.end]);
    for (const list of [typeParameters, typeArguments])
      if (list) cuts.push([list.pos - "<".length, source.indexOf(">", list.end) + 1]);
    for (const modifier of modifiers) {
      const word = modifier.getText();
      const name = (node as Compiler.NamedDeclaration).name?.getText();
      if (word === "export" && isCommonJs) exported.push(`exports.${name} = ${name};`);
      if (/^(?:readonly|private|protected)$/.test(word) || (word === "export" && isCommonJs))
        cuts.push([modifier.getStart(), modifier.end + 1]);
    }
    return ts.forEachChild(node, (child) => {
      if (!ts.isTypeNode(child) && !ts.isTypeParameterDeclaration(child)) visit(child);
    });
  }
  visit(file);

  cuts.sort(([left], [right]) => left - right);
  const kept = [...cuts, [source.length]].map(([start], i) => source.slice(cuts[i - 1]?.[1] ?? 0, start));
  const code = kept.join("").replaceAll("{\n\n", "{\n").trimStart();
  if (!isCommonJs) return code;
  // Some hosts give a default import all the exports, unless one of them is the default. So that one has them too.
  if (byDefault)
    exported.push(
      `exports.default = Object.defineProperties(${byDefault}, Object.getOwnPropertyDescriptors(exports));`,
    );
  const marker = 'Object.defineProperty(exports, "__esModule", { value: true });';
  return `"use strict";\n\n${code}\n${[marker, ...exported].join("\n")}\n`;
}
