// All that needs ts-morph: it type-checks a module in memory, and derives its JavaScript and its declarations.

import type * as TsMorph from "ts-morph";
import { requireCommonJs } from "../package.js";

export type ScriptFormat = "esm" | "cjs";

export type Question =
  | { readonly kind: "load" }
  | { readonly kind: ScriptFormat | "declarations" | "firstProblem"; readonly source: string };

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
  return javaScriptOf(question.source, question.kind);
}

function library(): typeof TsMorph {
  return requireCommonJs<typeof TsMorph>("ts-morph");
}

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

function javaScriptOf(source: string, format: ScriptFormat): string {
  const { ModuleKind, NewLineKind, ScriptTarget, transpileModule } = library().ts;
  const module = format === "cjs" ? ModuleKind.CommonJS : ModuleKind.ES2022;
  const compilerOptions = { module, target: ScriptTarget.ES2020, newLine: NewLineKind.LineFeed };
  return transpileModule(source, { compilerOptions }).outputText;
}
