// All that needs the TypeScript compiler. It is slow to load, so it is loaded on first use and kept.
import type * as TsMorph from "ts-morph";
import { requireCommonJs } from "../common-js.js";
import { CheckError } from "../errors.js";

let project: TsMorph.Project | undefined;

function loadTsMorph(): typeof TsMorph {
  return requireCommonJs("ts-morph");
}

function sourceFileFor(source: string): TsMorph.SourceFile {
  const { Project, ts } = loadTsMorph();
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
  const current = project.getSourceFile("/module.ts");
  return current?.getFullText() === source
    ? current
    : project.createSourceFile("/module.ts", source, { overwrite: true });
}

/** The compiler's words are left out for a secret module, as they may quote it. */
export function typeCheck(source: string, secret: boolean): void {
  const [problem] = sourceFileFor(source).getPreEmitDiagnostics();
  if (!problem) return;
  const words = secret
    ? ""
    : `: ${loadTsMorph().ts.flattenDiagnosticMessageText(problem.compilerObject.messageText, " ")}`;
  throw new CheckError(
    `the generated module does not type-check (TS${problem.getCode()}, line ${problem.getLineNumber()})${words}`,
  );
}

export function toJavaScript(source: string, format: "esm" | "cjs"): string {
  const { ts } = loadTsMorph();
  const module = format === "cjs" ? ts.ModuleKind.CommonJS : ts.ModuleKind.ES2022;
  const compilerOptions = { module, target: ts.ScriptTarget.ES2022, newLine: ts.NewLineKind.LineFeed };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}

export function toDeclarations(source: string): string {
  return sourceFileFor(source).getEmitOutput({ emitOnlyDtsFiles: true }).getOutputFiles()[0].getText();
}
