import type { Chain } from "../chain/chain.js";
import type { Problem, Progress, RunOptions } from "./method.js";
import { type SearchOptions, searchOptionsOf } from "./options.js";
import { search } from "./search.js";

export interface Request {
  readonly problem: Problem;
  readonly options: SearchOptions;
  /** Progress shows the best chain so far, which for a secret is the secret. */
  readonly secret: boolean;
}

/** Finds the requests' chains side by side, and each only once. */
export function searchTogether(requests: readonly Request[], run: RunOptions): Promise<Chain[]> {
  const keys = requests.map(({ problem: { exponent, partners, signed, squareCost }, options, secret }) =>
    [exponent, partners, signed, squareCost, secret, JSON.stringify(searchOptionsOf(options))].join(" "),
  );
  const distinct = new Map(keys.map((key, index) => [key, requests[index]]));
  const fractions = new Map<string, number>();
  const batch = { size: distinct.size, joint: new Map() };
  const start = async (key: string, { problem, options, secret }: Request): Promise<Chain> => {
    const report = ({ fraction, best }: Progress): void => {
      fractions.set(key, fraction);
      run.onProgress?.({
        fraction: [...fractions.values()].reduce((total, share) => total + share) / batch.size,
        best,
      });
    };
    const { workers, signal } = run;
    const onProgress = secret ? undefined : report;
    const chain = await search(problem, { ...searchOptionsOf(options), workers, signal, onProgress, batch });
    fractions.set(key, 1);
    return chain;
  };
  const searches = new Map([...distinct].map(([key, request]) => [key, start(key, request)]));
  return Promise.all(keys.map((key) => searches.get(key) as Promise<Chain>));
}
