import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    testTimeout: 300_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Test files share the modules that they load, which are then compiled once.
    isolate: false,
    server: { deps: { external: [/\/dist\//, /\.[cm]js$/] } },
    setupFiles: ["test/support/seed.ts"],
    coverage: { include: ["src/**"], reporter: ["text-summary", "html"] },
    // Templates are read, not imported, so the watch would not see them.
    forceRerunTriggers: ["**/templates/**", "**/package.json", "**/vitest.config.ts"],
    projects: [
      { extends: true, test: { name: "quick", include: ["test/*.test.ts"] } },
      { extends: true, test: { name: "hosts", include: ["test/hosts/*.test.ts"] } },
      {
        extends: true,
        test: {
          name: "slow",
          include: ["test/slow/*.test.ts", "test/{curves,windows,decode,point,multi-mul,secrets}.test.ts"],
          env: { SLOW: "1" },
        },
      },
    ],
  },
});
