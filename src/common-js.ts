import { createRequire } from "node:module";

/** Importing a CommonJS package makes Node scan all its source for named exports, which can take longer than running it. */
export const requireCommonJs: <T>(name: string) => T = createRequire(import.meta.url);
