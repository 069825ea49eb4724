// A caller's getters and classes may call the module again. That must change no result.
import { expect, test } from "vitest";
import { curveJobs, fieldJobs, otherJobs } from "../support/all-jobs";
import { bothWays, draft, prepare, run } from "../support/modules";

/** The same value, which calls `meddle` on each look at it or at its parts. */
function meddling(value, meddle) {
  if (value instanceof Uint8Array) {
    return new (class extends Uint8Array {
      get length() {
        meddle();
        return super.length;
      }
    })(value);
  }
  if (typeof value !== "object" || value === null) return value;
  return new Proxy(value, {
    get(target, key) {
      meddle();
      return meddling(target[key], meddle);
    },
  });
}

test("a getter that takes a power leaves the outer one alone", async () => {
  for (const { f } of await bothWays({ f: { job: "pow", exponent: 3, modulus: 103, fp2: true } })) {
    const x = {
      c0: 1n,
      get c1() {
        f({ c0: 7n, c1: 8n });
        return 2n;
      },
    };
    expect(f(x)).toEqual({ c0: 92n, c1: 101n });
  }
});

test.each(["secp256k1", "ed25519", "x25519", "bn254-g1", "other"])("so it is for each job: %s", async (curve) => {
  const { generic, genericPower, genericOne, ...jobs } =
    curve === "other" ? { ...fieldJobs(1009), ...otherJobs() } : curveJobs(curve);
  const { trialsOf } = await import("../../src/project/build.js");
  const module = run((await draft(jobs)).code);
  const calls = trialsOf((await prepare(jobs))[0]).trials.filter(
    (trial) => !trial.throws && !trial.standIns && !trial.through,
  );
  expect(calls.length).toBeGreaterThan(10);
  for (const [index, { name, inputs }] of calls.entries()) {
    // Another call of the same function, or failing that of the one before it.
    const other = calls.findLast((call) => call.name === name && call.inputs !== inputs) ?? calls.at(index - 1);
    const meddle = () => module[other.name](...other.inputs);
    expect(module[name](...inputs.map((input) => meddling(input, meddle))), name).toEqual(module[name](...inputs));
  }
});
