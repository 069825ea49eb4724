// Diffie-Hellman in a finite field, with secrets that arrive at run time.

import { badSecrets, refusing } from "../../check/refusals.js";
import { refused } from "../../check/trial.js";
import { FieldUnit } from "../../emit/field-unit.js";
import type { Subgroup } from "../../input/group-source.js";
import { bitLength, byteLength, powerOfTwo, toBigEndian } from "../../math/bits.js";
import { modPow } from "../../math/modular.js";
import { chooseBackend } from "../../plan/backend.js";
import type { Plan } from "../../plan/definition.js";
import type { ChainOptions } from "../../plan/options.js";
import { bitsFor } from "../../plan/run-time-options.js";
import { timingNote } from "../../routines/windows/sizes.js";
import { writeWindowedPower } from "../../routines/windows/unsigned-windows.js";
import { planPeerCheck } from "./peer-check.js";

interface GroupView {
  readonly field: FieldUnit;
  readonly p: bigint;
  readonly g: bigint;
  readonly primeBits: number;
  readonly bits: number;
  readonly length: number;
  /** An expression for the least secret that is too large. */
  readonly limit: string;
  readonly isShort: boolean;
  readonly timing: string;
  readonly ofBase: string;
  readonly ofPeer: string;
  readonly requirePeer: string;
}

export function planGroup({ p, q, g = 2n }: Subgroup, job: ChainOptions & { readonly bits?: number }): Plan {
  const power = { modulus: p, backend: chooseBackend(p, job), bits: bitsFor(job, p) };
  const peerCheck = planPeerCheck({ p, q, g }, power.backend, job);
  const length = byteLength(p);
  const isShort = powerOfTwo(power.bits) < p;
  return {
    exports: ["PublicKey", "Bytes"],
    problems: peerCheck.problems,
    write(context) {
      const field = FieldUnit.for(context, power);
      const ofBase = writeWindowedPower({ ...power, base: g }, field, context).helper;
      const { helper: ofPeer, cost } = writeWindowedPower(power, field, context);
      const sizes = { primeBits: bitLength(p), bits: power.bits, length };
      context.module.add<GroupView>("jobs/dh/group", {
        name: context.name,
        field,
        p,
        g,
        ...sizes,
        isShort,
        limit: isShort ? `1n << ${power.bits}n` : `${context.module.constant(p, "PRIME")} - 1n`,
        timing: timingNote(false, "k"),
        ofBase,
        ofPeer,
        requirePeer: peerCheck.write(context),
      });
      return { backend: power.backend, cost };
    },
    trials(name, random) {
      const limit = powerOfTwo(power.bits) < q ? powerOfTwo(power.bits) : q;
      const k = 1n + random.bigintBelow(limit - 1n);
      const [secret, publicKey, peer, shared] = [k, modPow(g, k, p), (g * g) % p, modPow(g, 2n * k, p)].map((value) =>
        toBigEndian(value, length),
      );
      const wrongSecrets = badSecrets(p - 1n, length);
      if (powerOfTwo(power.bits) < p - 1n)
        wrongSecrets.push([toBigEndian(powerOfTwo(power.bits), length), refused("")]);
      else if (modPow(g, q, p) === 1n) wrongSecrets.push([toBigEndian(q, length), refused("secret")]);
      return [
        { name: `${name}PublicKey`, inputs: [secret], expected: publicKey },
        { name: `${name}Bytes`, inputs: [secret, peer], expected: shared },
        ...refusing(`${name}PublicKey`, [secret], 0, wrongSecrets),
        ...refusing(`${name}Bytes`, [secret, peer], 0, wrongSecrets),
        { name: `${name}Bytes`, inputs: [secret, Uint8Array.of(0, ...peer)], ...refused("at most") },
        // g^q is 1 or -1.
        ...(bitLength(q) > power.bits
          ? []
          : [
              {
                name: `${name}Bytes`,
                inputs: [q, g].map((value) => toBigEndian(value, length)),
                ...refused("degenerate"),
              },
            ]),
        ...peerCheck
          .badPeers()
          .map(([y, refusal]) => ({ name: `${name}Bytes`, inputs: [secret, toBigEndian(y, length)], ...refusal })),
      ];
    },
  };
}
