import type { Progress } from "../search/method.js";

const QUIET_MILLISECONDS: number = 700;
const CLEAR_LINE: string = "\r\u001B[K";

/** Runs `work` with a progress line on standard error, if that is a terminal and the work takes a while. */
export async function withProgress<T>(work: (onProgress: (progress: Progress) => void) => Promise<T>): Promise<T> {
  const started = Date.now();
  let shown = false;
  try {
    return await work(({ fraction, best }) => {
      if (!process.stderr.isTTY || Date.now() - started < QUIET_MILLISECONDS) return;
      shown = true;
      process.stderr.write(`${CLEAR_LINE}searching: ${Math.floor(100 * fraction)}%, best so far ${best.length} steps`);
    });
  } finally {
    if (shown) process.stderr.write(CLEAR_LINE);
  }
}
