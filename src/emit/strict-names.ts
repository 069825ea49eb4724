// Handlebars' strict mode checks only the names that a template prints. This checks those that it tests or passes on too.

import type Handlebars from "handlebars";
import { messageOf } from "../errors.js";

export type TemplateHelpers = Readonly<Record<string, Handlebars.HelperDelegate>>;

/** Handlebars gives each helper this as its last argument. */
interface Call {
  readonly loc: hbs.AST.SourceLocation;
}

/** No name in a template's data can be spelt like this. */
const LOOK_UP: string = "look up";

/** The template's tree, with each name that strict mode would pass over read by a helper that knows its line. */
export function parseStrictly(engine: typeof Handlebars, text: string): hbs.AST.Program {
  const program = engine.parseWithoutProcessing(text);
  rewrite(program, []);
  return program;
}

/** `locals` are the names that `as |...|` has brought in, which Handlebars resolves itself. */
function rewrite(program: hbs.AST.Program | undefined, locals: readonly string[]): void {
  const inner = [...locals, ...(program?.blockParams ?? [])];
  const checked = (expression: hbs.AST.Expression): hbs.AST.Expression => {
    if (expression.type === "SubExpression") rewriteArguments(expression as hbs.AST.SubExpression);
    return isOfData(expression, inner) ? { ...lookUpOf(expression), type: "SubExpression" } : expression;
  };
  const rewriteArguments = (call: Pick<hbs.AST.SubExpression, "params" | "hash">): void => {
    call.params = call.params.map(checked);
    for (const pair of call.hash?.pairs ?? []) pair.value = checked(pair.value);
  };
  for (const statement of (program?.body ?? []) as hbs.AST.BlockStatement[]) {
    if (!("params" in statement)) continue;
    const { path, params, type } = statement;
    // Strict mode knows the line only where the last part of a dotted name is the missing one.
    const isDotted = (type as string) === "MustacheStatement" && params.length === 0 && path.parts?.length > 2;
    if (isDotted && isOfData(path, inner)) Object.assign(statement, lookUpOf(path, "printed"));
    else rewriteArguments(statement);
    rewrite(statement.program, inner);
    rewrite(statement.inverse, inner);
  }
}

function isOfData(expression: hbs.AST.Expression, locals: readonly string[]): expression is hbs.AST.PathExpression {
  const { type, data, parts } = expression as hbs.AST.PathExpression;
  return type === "PathExpression" && !data && parts.length > 0 && !locals.includes(parts[0]);
}

function lookUpOf(path: hbs.AST.PathExpression, use: string = "passed"): hbs.AST.Expression & object {
  const { loc, depth, parts } = path;
  const scope = { ...path, parts: [], original: `${"../".repeat(depth)}this` };
  const texts = [use, ...parts].map((value) => ({ type: "StringLiteral", value, original: value, loc }));
  const helper = { ...path, depth: 0, parts: [LOOK_UP], original: LOOK_UP };
  return { path: helper, params: [scope, ...texts], loc } as unknown as hbs.AST.Expression;
}

/** Makes the helpers' errors name their line, and adds the one that `parseStrictly` calls. */
export function withLines(helpers: TemplateHelpers, onMissing?: (name: string, line: number) => void): TemplateHelpers {
  const lookUp = (scope: unknown, use: string, ...rest: unknown[]): unknown => {
    const { loc } = rest.pop() as Call;
    let value = scope;
    for (const part of rest as string[]) {
      if (value === null && use === "passed") return undefined;
      if (!(part in Object(value))) {
        if (use === "passed" && onMissing) return void onMissing(part, loc.start.line);
        throw new Error(`"${part}" not defined`);
      }
      // As in Handlebars itself, a name cannot reach into a prototype.
      value = Object.hasOwn(Object(value), part) ? (value as Record<string, unknown>)[part] : undefined;
    }
    return value;
  };
  const placed = (helper: Handlebars.HelperDelegate): Handlebars.HelperDelegate =>
    function (this: unknown, ...args: unknown[]): unknown {
      // Where one helper calls another, as `unless` does, only the first knows its place.
      const { loc } = args[args.length - 1] as Partial<Call>;
      try {
        return Reflect.apply(helper, this, args);
      } catch (error) {
        if (!loc || describeMistake(error).startsWith("line ")) throw error;
        throw new Error(`line ${loc.start.line}: ${messageOf(error)}`);
      }
    };
  return Object.fromEntries(
    Object.entries({ ...helpers, [LOOK_UP]: lookUp }).map(([name, helper]) => [name, placed(helper)]),
  );
}

/** One line, which starts with the place of the mistake. */
export function describeMistake(error: unknown): string {
  const lines = messageOf(error).split("\n");
  const parseLine = /^(?:Parse|Lexical) error on line (\d+)/.exec(lines[0])?.[1];
  if (parseLine) return `line ${parseLine}: it cannot be parsed. ${lines[lines.length - 1]}`;
  const { lineNumber } = error as { lineNumber?: number };
  const cause = lines[0].replace(/ in \[object Object\]| in undefined| in null/, "").replace(/ - \d+:\d+$/, "");
  return lineNumber === undefined ? cause : `line ${lineNumber}: ${cause}`;
}
