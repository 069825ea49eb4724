import type { Chain } from "../chain/chain.js";

export const METHOD_NAMES = ["auto", "binary", "binary-backward", "window", "sptm", "cwm", "cwm-asa", "exact"] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

export const EFFORTS = ["fast", "default", "max"] as const;
export type Effort = (typeof EFFORTS)[number];

/** Fixes a parameter of one of the paper's methods, which otherwise tries the paper's whole range. */
export interface PaperParameters {
  /** k, the window length of `window`, `cwm` and `cwm-asa`: 1 to 20. */
  readonly window?: number;
  /** s, the gap inside a cross window of `cwm` and `cwm-asa`: 0 to 20. */
  readonly gap?: number;
  /** m, the base of `sptm`'s branches: odd, 1 to 63. */
  readonly branch?: number;
}

export interface Problem {
  readonly exponent: bigint;
  readonly signed: boolean;
  readonly squareCost: number;
  /** Other exponents that will share this one's dictionary and doublings. */
  readonly partners?: readonly bigint[];
  /** The most that its chain may need. */
  readonly registers?: number;
}

export interface Progress {
  /** The share of the work that is done, from 0 to 1. */
  readonly fraction: number;
  readonly best: Chain;
}

/** How a search runs. None of this changes its result. */
export interface RunOptions {
  /** The most worker threads to use; 0 keeps the search on the calling thread. */
  readonly workers?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export interface Settings extends PaperParameters, RunOptions {
  readonly effort: Effort;
  readonly batch?: Batch;
}

/** What searches that run together share. */
export interface Batch {
  readonly size: number;
  /** Partners are searched once for all of them. */
  readonly joint: Map<string, Promise<readonly Chain[]>>;
}

export type Method = (problem: Problem, settings: Settings) => Chain | Promise<Chain>;

/** `exact` is the search of `auto`, under a name for which an unfinished proof is reported. */
export function asExact(chain: Chain): Chain {
  return Object.freeze({ ...chain, method: "exact" });
}

export function fits(chain: Chain, { registers = Number.POSITIVE_INFINITY }: Pick<Problem, "registers">): boolean {
  return chain.registers <= registers;
}

/** A chain that meets an added demand is proven shortest only if it is as short as a proven one that is `free` of it. */
export function withProofFrom(free: Chain, best: Chain, method: string): Chain {
  const chain = Object.freeze({ ...best, provenShortest: free.provenShortest && best.length === free.length });
  return method === "exact" ? asExact(chain) : chain;
}

/** The methods that have each of the paper's parameters. */
export const METHODS_TAKING: Readonly<Record<keyof PaperParameters, readonly MethodName[]>> = {
  window: ["window", "cwm", "cwm-asa"],
  gap: ["cwm", "cwm-asa"],
  branch: ["sptm"],
};
