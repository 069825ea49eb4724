import { setImmediate } from "node:timers/promises";

/** Lets the event loop turn first, as a Ctrl-C that came during synchronous work is not delivered until it does. */
export async function stopIfAborted(signal: AbortSignal | undefined): Promise<void> {
  await setImmediate();
  signal?.throwIfAborted();
}
