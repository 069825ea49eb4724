import type { BuildOptions } from "../project/build.js";

const QUIET_MILLISECONDS: number = 700;
const CLEAR_LINE: string = "\r\u001B[K";

/** Runs `work` with a progress line on standard error, if that is a terminal and the work takes a while. */
export async function withProgress<T>(
  work: (listeners: Pick<BuildOptions, "onProgress" | "onCheck">) => Promise<T>,
): Promise<T> {
  const started = Date.now();
  let shown = false;
  const show = (text: string): void => {
    if (!process.stderr.isTTY || Date.now() - started < QUIET_MILLISECONDS) return;
    shown = true;
    process.stderr.write(CLEAR_LINE + text);
  };
  try {
    return await work({
      onProgress: ({ fraction, best }) =>
        show(`searching: ${Math.floor(100 * fraction)}%, best so far ${best.length} steps`),
      onCheck: (fraction) =>
        show(fraction === 0 ? "checking the output" : `checking the outputs: ${Math.floor(100 * fraction)}%`),
    });
  } finally {
    if (shown) process.stderr.write(CLEAR_LINE);
  }
}
