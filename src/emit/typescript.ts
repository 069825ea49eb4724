// All that needs the TypeScript compiler. It runs as a process of its own, on text that never reaches a disk.
import type * as TypeScript from "typescript/async";
import { CheckError } from "../errors.js";

const FILE: string = "/module.ts";

/** Starts on first use, and must be closed. */
export class Compiler {
  private readonly signal: AbortSignal | undefined;
  private started: Promise<{ api: TypeScript.API; library: typeof TypeScript }> | undefined;

  constructor(signal?: AbortSignal) {
    this.signal = signal;
  }

  /** The compiler's words are left out for a secret module, as they may quote it. */
  async typeCheck(source: string, secret: boolean): Promise<void> {
    const [problem] = await this.withProgram(source, async (program) => {
      const kinds = [
        program.getSyntacticDiagnostics(FILE),
        program.getSemanticDiagnostics(FILE),
        program.getDeclarationDiagnostics(FILE),
        program.getProgramDiagnostics(),
      ];
      return (await Promise.all(kinds)).flat();
    });
    if (!problem) return;
    const line = source.slice(0, problem.pos).split("\n").length;
    const words = secret ? "" : `: ${problem.text}`;
    throw new CheckError(`the generated module does not type-check (TS${problem.code}, line ${line})${words}`);
  }

  toJavaScript(source: string, format: "esm" | "cjs"): Promise<string> {
    return this.ask(async (api, { ModuleKind, ScriptTarget }) => {
      const module = format === "cjs" ? ModuleKind.CommonJS : ModuleKind.ES2022;
      const compilerOptions = { module, target: ScriptTarget.ES2022 };
      return (await api.transpileModule(source, { compilerOptions })).outputText.replaceAll("\r\n", "\n");
    });
  }

  toDeclarations(source: string): Promise<string> {
    return this.withProgram(source, async (program) => {
      const [file] = (await program.getDeclarationEmit([FILE])).outputFiles.values();
      return file.text.replaceAll("\r\n", "\n");
    });
  }

  async close(): Promise<void> {
    // Ctrl-C ends the compiler's process too, and then it would never answer.
    const closed = this.started?.then(({ api }) => api.close()).catch(() => undefined);
    if (!this.signal?.aborted) await closed;
  }

  private withProgram<T>(source: string, use: (program: TypeScript.Program) => Promise<T>): Promise<T> {
    return this.ask(async (api, { ModuleKind, ScriptTarget }) => {
      const { createFileSystemWithLib } = await import("typescript/fs");
      const compilerOptions = {
        target: ScriptTarget.ES2022,
        module: ModuleKind.ES2022,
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
      };
      const snapshot = await api.createSnapshot({
        fileSystem: createFileSystemWithLib([[FILE, source]]),
        createPrograms: [{ rootFiles: [FILE], compilerOptions }],
      });
      const result = await use(snapshot.operation.createdPrograms[0]);
      await snapshot.dispose();
      return result;
    });
  }

  private async ask<T>(question: (api: TypeScript.API, library: typeof TypeScript) => Promise<T>): Promise<T> {
    const { signal } = this;
    signal?.throwIfAborted();
    this.started ??= import("typescript/async").then((library) => ({ api: new library.API({}), library }));
    const { api, library } = await this.started;
    return new Promise((resolve, reject) => {
      const stop = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", stop);
      question(api, library)
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener("abort", stop));
    });
  }
}

export async function withCompiler<T>(
  signal: AbortSignal | undefined,
  work: (compiler: Compiler) => Promise<T>,
): Promise<T> {
  const compiler = new Compiler(signal);
  try {
    return await work(compiler);
  } finally {
    await compiler.close();
  }
}
