import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    // Tests run the build as Node loads it, so search workers start and the compiler is loaded once.
    isolate: false,
    server: { deps: { external: [/\/dist\//, /\.[cm]js$/] } },
    setupFiles: ["test/support/seed.ts"],
  },
});
