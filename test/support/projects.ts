import { test } from "vitest";

/** Some files are in both projects. As slow tests, they take the other curves and the wide kernels. */
export const IS_SLOW = Boolean(process.env.SLOW);

/** For a test in such a file that would be the same in both. */
export const quickTest = test.skipIf(IS_SLOW);
