// All that needs ts-morph: it type-checks a module in memory, and derives its JavaScript and its declarations.

import type * as TsMorph from "ts-morph";
import { requireCommonJs } from "../package.js";
import { withoutTypes } from "./without-types.js";

/** `runnable` is any module as CommonJS for the check, with `importMeta` in the place of `import.meta`. */
export type Derived = "esm" | "cjs" | "declarations" | "runnable";

export type Question = { readonly kind: "load" } | { readonly kind: Derived | "firstProblem"; readonly source: string };

/** What the compiler has against a module. */
export interface TypeProblem {
  readonly code: number;
  readonly line: number;
  readonly text: string;
}

export function answer(question: Question): string | TypeProblem | undefined {
  if (question.kind === "load") return void parseModule("").getProject().getProgram().compilerObject.getTypeChecker();
  if (question.kind === "firstProblem") return firstProblem(question.source);
  if (question.kind === "declarations") return declarationsOf(question.source);
  if (question.kind === "runnable") return asCommonJs(question.source);
  return withoutTypes(library().ts, question.source, question.kind === "cjs");
}

function library(): typeof TsMorph {
  return requireCommonJs<typeof TsMorph>("ts-morph");
}

/** For the code that hooks into Node. The package's own build checks that against Node's real types. */
const NODE_DECLARATIONS: string = 'declare module "node:*"; interface ImportMeta { url: string }';

/** One for all modules, so that the standard library's declarations are parsed once. */
let project: TsMorph.Project | undefined;

export function parseModule(source: string): TsMorph.SourceFile {
  const { Project, ts } = library();
  project ??= new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ES2022,
      newLine: ts.NewLineKind.LineFeed,
      lib: ["lib.es2020.d.ts"],
      types: [],
      skipLibCheck: true,
      declaration: true,
      strict: true,
      noUncheckedIndexedAccess: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      erasableSyntaxOnly: true,
      verbatimModuleSyntax: true,
    },
  });
  if (!project.getSourceFile("/host.d.ts")) project.createSourceFile("/host.d.ts", NODE_DECLARATIONS);
  const last = project.getSourceFile("/module.ts");
  if (last?.getFullText() === source) return last;
  if (last) project.removeSourceFile(last);
  return project.createSourceFile("/module.ts", source);
}

function firstProblem(source: string): TypeProblem | undefined {
  const file = parseModule(source);
  const program = file.getProject().getProgram();
  const [problem] = [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
    ...program.getDeclarationDiagnostics(file),
    ...program.getGlobalDiagnostics(),
  ];
  if (!problem) return undefined;
  const text = library().ts.flattenDiagnosticMessageText(problem.compilerObject.messageText, " ");
  return { code: problem.getCode(), line: problem.getLineNumber() ?? 0, text };
}

function declarationsOf(source: string): string {
  const file = parseModule(source);
  const emitted = file.getProject().emitToMemory({ targetSourceFile: file, emitOnlyDtsFiles: true });
  return emitted.getFiles()[0]?.text ?? "";
}

function asCommonJs(source: string): string {
  const { ts } = library();
  const withoutImportMeta: TsMorph.ts.TransformerFactory<TsMorph.ts.SourceFile> = (context) => (file) => {
    const visit = (node: TsMorph.ts.Node): TsMorph.ts.Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? ts.factory.createIdentifier("importMeta")
        : ts.visitEachChild(node, visit, context);
    return source.includes("import.meta") ? ts.visitEachChild(file, visit, context) : file;
  };
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2020, removeComments: true };
  return ts.transpileModule(source, { compilerOptions, transformers: { before: [withoutImportMeta] } }).outputText;
}
