/** The input cannot be used. The message names the cause and, where there is one, the mend. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** A result failed one of powsmith's own checks, so nothing was written. */
export class CheckError extends Error {
  override readonly name: string = "CheckError";
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs `action`, and says where an input error arose. */
export function within<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw placed(place, error);
  }
}

export async function withinAsync<T>(place: string, action: () => T | Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    throw placed(place, error);
  }
}

function placed(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}
