// Times contenders in turns within one process, so that a noisy machine slows them all alike.
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { generate, type Job } from "../dist/index.js";
import { Random } from "../src/math/random.js";
import { AGAINST, builtAt } from "./commit.js";
import { median } from "./table.js";

export interface Race {
  readonly name: string;
  /** The time of one call of the generated function. */
  readonly microseconds: number;
  /** How many times faster that is than each peer. Below 1 is a loss. */
  readonly ratios: Readonly<Record<string, number>>;
}

export interface Section {
  readonly title: string;
  readonly races: readonly Race[];
  readonly note?: string;
}

export type Unary = { f: (x: bigint) => bigint };

type Contender<T> = (input: T) => unknown;

/** A peer that starts from its own objects and ends with them. Only `run` is timed. */
interface Prepared<T> {
  prepare(input: T): unknown;
  run(own: unknown): unknown;
  read(result: unknown): unknown;
}

export type Peers<T> = Record<string, Contender<T> | Prepared<T>>;

export function prepared<T, Own, Result>(
  prepare: (input: T) => Own,
  run: (own: Own) => Result,
  read: (result: Result) => unknown = (result) => result,
): Prepared<T> {
  return { prepare, run, read } as Prepared<T>;
}

const ROUNDS: number = 21;
/** A race in which one call takes longer than this gets few rounds. */
const SLOW_MILLISECONDS: number = 200;
const FEW_ROUNDS: number = 5;
const TURN_MILLISECONDS: number = 15;
const WARM_UP_MILLISECONDS: number = 400;

export const random: Random = new Random(7);

/** A peer whose time depends on its input gets many, or the branch predictor would flatter it. */
export function draw<T>(make: () => T, count: number = 16): T[] {
  return Array.from({ length: count }, make);
}

type Functions = Record<string, (...inputs: unknown[]) => unknown>;

/** With `--against`, a loaded function runs that commit's code while this is set, and counts those calls. */
const other = { isOn: false, calls: 0 };

/** The module as users get it, with the default options unless the job says otherwise. */
export async function load<T>(job: Job): Promise<T> {
  const ours = await loadBy(generate, job);
  if (AGAINST === undefined) return ours as T;
  const library = await import(pathToFileURL(join(builtAt(AGAINST), "dist/index.js")).href);
  // An older commit may not know the job.
  const theirs = await loadBy(library.generate, job).catch(() => undefined);
  if (!theirs) return ours as T;
  const either = (name: string) => (a: unknown, b: unknown, c: unknown) => {
    if (other.isOn) other.calls++;
    return (other.isOn ? theirs : ours)[name](a, b, c);
  };
  return Object.fromEntries(Object.keys(ours).map((name) => [name, either(name)])) as T;
}

async function loadBy(make: typeof generate, job: Job): Promise<Functions> {
  const { code } = await make(job, { name: "f", format: "esm" });
  return import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
}

function withOtherCommit<T>(peers: Peers<T>, ours: Contender<T>, input: T): Peers<T> {
  const theirs = (own: T): unknown => {
    other.isOn = true;
    const result = ours(own);
    other.isOn = false;
    return result;
  };
  other.calls = 0;
  theirs(input);
  return other.calls > 0 ? { ...peers, [AGAINST as string]: theirs } : peers;
}

/** Every peer must agree with `ours` on the first inputs before anything is timed. */
export function race<T>(
  name: string,
  inputs: readonly T[],
  ours: Contender<T>,
  libraries: Peers<T>,
  agree: (ours: never, theirs: never) => boolean = isDeepStrictEqual,
): Race {
  const peers = withOtherCommit(libraries, ours, inputs[0]);
  const contenders: { run: Contender<unknown>; inputs: readonly unknown[] }[] = [{ run: ours, inputs }];
  for (const [peer, entry] of Object.entries(peers)) {
    const { prepare, run, read } = typeof entry === "function" ? prepared((input: T) => input, entry) : entry;
    const own = inputs.map((input) => prepare(input));
    if (!inputs.slice(0, 16).every((input, i) => agree(ours(input) as never, read(run(own[i])) as never)))
      throw new Error(`${name}: ${peer} disagrees`);
    contenders.push({ run, inputs: own });
  }
  const calls = contenders.map(({ run, inputs }) => callsPerTurn(run, inputs));
  const slowest = Math.max(...contenders.map(({ run, inputs }) => time(run, inputs, 1, 0)));
  const rounds = Array.from({ length: slowest > SLOW_MILLISECONDS ? FEW_ROUNDS : ROUNDS }, (_, round) => {
    const times = contenders.map(() => 0);
    for (const index of orderIn(round, contenders.length))
      times[index] = time(contenders[index].run, contenders[index].inputs, calls[index], round);
    return times;
  });
  return summarise(name, Object.keys(peers), rounds);
}

/** For contenders that may answer by a promise. Each is given the number of its call. */
export async function raceAsync(
  name: string,
  ours: Contender<number>,
  peers: Record<string, Contender<number>>,
): Promise<Race> {
  const turn = async (run: Contender<number>, milliseconds: number, first: number): Promise<number> => {
    const started = performance.now();
    let calls = 0;
    while (performance.now() - started < milliseconds) await run(first + calls++);
    return (performance.now() - started) / calls;
  };
  const contenders = [ours, ...Object.values(peers)];
  for (const run of contenders) await turn(run, WARM_UP_MILLISECONDS, 0);
  const rounds: number[][] = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push([]);
    for (const index of orderIn(round, contenders.length))
      rounds[round][index] = await turn(contenders[index], TURN_MILLISECONDS, round);
  }
  return summarise(name, Object.keys(peers), rounds);
}

/** The order reverses each round, as a turn pays for some of the garbage of the one before. */
function orderIn(round: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => (round % 2 === 0 ? index : count - 1 - index));
}

/** Each round has our time first, and then the peers'. */
function summarise(name: string, peers: readonly string[], rounds: readonly number[][]): Race {
  const ratios = peers.map((peer, index) => [
    peer,
    rounded(median(rounds.map((times) => times[index + 1] / times[0]))),
  ]);
  return {
    name,
    microseconds: rounded(1000 * median(rounds.map((times) => times[0]))),
    ratios: Object.fromEntries(ratios),
  };
}

function callsPerTurn<T>(run: Contender<T>, inputs: readonly T[]): number {
  let calls = 1;
  for (const end = performance.now() + WARM_UP_MILLISECONDS; performance.now() < end; ) {
    calls = Math.min(10 * calls, Math.ceil(TURN_MILLISECONDS / time(run, inputs, calls, 0)));
  }
  return calls;
}

function time<T>(run: Contender<T>, inputs: readonly T[], calls: number, first: number): number {
  const started = performance.now();
  for (let call = first; call < first + calls; call++) run(inputs[call % inputs.length]);
  return (performance.now() - started) / calls;
}

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}
