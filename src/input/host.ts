/** All that the pure stages may ask of the outside world. */
export interface Host {
  /** Throws an InputError that names the path. */
  readFile(path: string): Uint8Array;
  environment(variable: string): string | undefined;
}
