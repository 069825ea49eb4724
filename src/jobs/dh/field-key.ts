// Diffie-Hellman in a finite field, with the private key compiled in.

import { refusing } from "../../check/refusals.js";
import { refused } from "../../check/trial.js";
import { powerView } from "../../emit/chain-code.js";
import { warnIfSmall } from "../../input/group-source.js";
import type { Host } from "../../input/host.js";
import type { Key } from "../../input/keys/key.js";
import { isKnownOrTestedPrime, seemsPrime } from "../../input/prime.js";
import { bitLength } from "../../math/bits.js";
import { modPow } from "../../math/modular.js";
import { planPower } from "../../plan/backend.js";
import type { Plan } from "../../plan/definition.js";
import { refuseKey, requireSize } from "../../plan/key-file.js";
import type { KeyOptions } from "../../plan/options.js";
import { inBothForms, writeBytesForm } from "../../routines/bytes-form.js";
import { planPeerCheck } from "./peer-check.js";

export function planFieldKey({ p, g, q, secret }: Key & { kind: "dh" }, job: KeyOptions, host: Host): Plan {
  requireSize(job, p, secret);
  const notPrime = "the key is inconsistent: its modulus is not prime";
  if (p < 7n || !seemsPrime(p)) refuseKey(job, notPrime);
  if (g < 2n || g > p - 2n || secret < 1n || secret >= p - 1n)
    refuseKey(job, "the key is inconsistent: its generator or exponent is out of range");
  if (q !== undefined && (q < 2n || (p - 1n) % q !== 0n || modPow(g, q, p) !== 1n))
    refuseKey(job, "the key is inconsistent: its generator's order is not q");
  if (q === undefined && !isKnownOrTestedPrime(p >> 1n)) {
    refuseKey(
      job,
      "its prime is not safe and it gives no subgroup order, so a peer's value cannot be validated; make a key with: openssl genpkey -algorithm DH -pkeyopt group:ffdhe2048",
    );
  }
  if (!isKnownOrTestedPrime(p)) refuseKey(job, notPrime);
  warnIfSmall(host, job.keyFile, { modulus: p, order: q ?? p >> 1n });
  if (q !== undefined && !isKnownOrTestedPrime(q))
    host.warn(`${job.keyFile}: its order q is not prime, so a peer can learn part of the key`);
  const power = planPower(secret, p, job);
  const peerCheck = planPeerCheck({ p, q: q ?? p >> 1n, g }, power.backend, job);
  return {
    exports: ["", "Bytes"],
    problems: [power, ...peerCheck.problems],
    main: power,
    write(context) {
      const view = powerView(power, "y", context);
      context.module.add("jobs/dh/field-key", {
        name: context.name,
        key: context.key,
        power: view,
        bits: bitLength(p),
        requirePeer: peerCheck.write(context),
      });
      writeBytesForm(p, context);
      return view;
    },
    trials(name, random) {
      const peer = modPow(g, random.bigintBelow(1n << 64n) | 1n, p);
      const shared = modPow(peer, secret, p);
      const isDegenerate = shared === 1n || shared === p - 1n;
      return [
        ...(isDegenerate ? [{ name, inputs: [peer], ...refused("") }] : inBothForms(name, peer, shared, p)),
        ...refusing(name, [peer], 0, peerCheck.badPeers()),
      ];
    },
  };
}
