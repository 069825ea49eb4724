import type { RunOptions } from "../search/method.js";
import { type Request, searchTogether } from "../search/together.js";
import type { Chains } from "./build.js";
import type { Lock } from "./lock.js";

/** Takes from the lock what it has, and searches for the rest together. A secret's chain never meets the lock. */
export async function findChains(requests: readonly Request[], run: RunOptions, lock?: Lock): Promise<Chains> {
  const lockFor = ({ secret }: Request): Lock | undefined => (secret ? undefined : lock);
  const missing = requests.filter((request) => !lockFor(request)?.chainFor(request));
  const found = await searchTogether(missing, run);
  for (const [index, request] of missing.entries()) lockFor(request)?.pin(request, found[index]);
  return new Map(
    requests.map((request) => [
      request.problem,
      lockFor(request)?.chainFor(request) ?? found[missing.indexOf(request)],
    ]),
  );
}
