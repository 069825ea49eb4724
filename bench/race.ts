// Times contenders in turns within one process, so that a noisy machine slows them all alike.
import { isDeepStrictEqual } from "node:util";
import { generate, type Job } from "../dist/index.js";
import { Random } from "../src/math/random.js";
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
}

type Contender<T> = (input: T) => unknown;

const ROUNDS: number = 21;
const TURN_MILLISECONDS: number = 15;
const WARM_UP_MILLISECONDS: number = 400;

export const random: Random = new Random(7);

export function draw<T>(make: () => T): T[] {
  return Array.from({ length: 16 }, make);
}

/** The module as users get it, with the default options unless the job says otherwise. */
export async function load<T>(job: Job): Promise<T> {
  const { code } = await generate(job, { name: "f", format: "esm" });
  return import(`data:text/javascript;base64,${Buffer.from(code).toString("base64")}`);
}

/** Every peer must agree with `ours` on every input before anything is timed. */
export function race<T>(
  name: string,
  inputs: readonly T[],
  ours: Contender<T>,
  peers: Readonly<Record<string, Contender<T>>>,
  agree: (ours: never, theirs: never) => boolean = isDeepStrictEqual,
): Race {
  for (const [peer, run] of Object.entries(peers)) {
    if (!inputs.every((input) => agree(ours(input) as never, run(input) as never)))
      throw new Error(`${name}: ${peer} disagrees`);
  }
  const contenders = [ours, ...Object.values(peers)];
  const calls = contenders.map((run) => callsPerTurn(run, inputs));
  // The order reverses each round, as a turn pays for some of the garbage of the one before.
  const rounds = Array.from({ length: ROUNDS }, (_, round) => {
    const times = contenders.map(() => 0);
    const order = round % 2 === 0 ? [...contenders.keys()] : [...contenders.keys()].reverse();
    for (const index of order) times[index] = time(contenders[index], inputs, calls[index], round);
    return times;
  });
  const ratios = Object.keys(peers).map((peer, index) => [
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
