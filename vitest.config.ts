import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

/** Vitest reads an import through a getter at each use, which slows arithmetic down. No file in src/ imports in a circle. */
const importsAsConstants = {
  name: "imports-as-constants",
  transform(code, id) {
    if (!id.startsWith(fileURLToPath(new URL("src/", import.meta.url)).replaceAll("\\", "/"))) return undefined;
    let count = 0;
    const asConstants = (_, names, path) =>
      `import * as from${++count} from ${path}; const {${names.replaceAll(" as ", ": ")}} = from${count};`;
    return { code: code.replace(/^import \{([^}]*)\} from ("\.[^"]+");/gm, asConstants), map: null };
  },
};

export default defineConfig({
  plugins: [importsAsConstants],
  test: {
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Most of the work makes short-lived bigints, which a larger young heap collects less often.
    execArgv: ["--max-semi-space-size=128"],
    // Test files share the modules that they load, which are then compiled once.
    isolate: false,
    server: { deps: { external: [/\/dist\//, /\.[cm]js$/] } },
    setupFiles: ["test/support/seed.ts"],
    coverage: { include: ["src/**"], reporter: ["text-summary", "html"] },
    // Templates are read, not imported, so the watch would not see them.
    forceRerunTriggers: ["**/templates/**", "**/package.json", "**/vitest.config.ts"],
    projects: [
      {
        extends: true,
        test: { name: "quick", include: ["test/**/*.test.ts"], exclude: ["test/{hosts,slow,released}/**"] },
      },
      { extends: true, test: { name: "hosts", include: ["test/hosts/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "slow",
          include: [
            "test/slow/*.test.ts",
            "test/*/{fixed-multiples,windows,decode,point,multi-mul,secret-traces,mutants-and-terms}.test.ts",
          ],
          env: { SLOW: "1" },
        },
      },
    ],
  },
});
