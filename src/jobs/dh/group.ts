// Diffie-Hellman in a finite field, with secrets that arrive at run time.
import { REFUSED } from "../../check/run.js";
import { FieldUnit } from "../../emit/field-unit.js";
import type { Template } from "../../emit/templates.js";
import type { Subgroup } from "../../input/group-source.js";
import { bitLength, byteLength, powerOfTwo, toBigEndian } from "../../math/bits.js";
import { modPow } from "../../math/modular.js";
import { chooseBackend } from "../backend.js";
import type { Plan } from "../definition.js";
import type { ChainOptions } from "../options.js";
import { bitsFor } from "../windows/options.js";
import { writeWindowedPower } from "../windows/power.js";
import { planPeerCheck } from "./peer-check.js";

interface GroupView {
  readonly name: string;
  readonly field: FieldUnit;
  readonly p: bigint;
  readonly g: bigint;
  readonly primeBits: number;
  readonly bits: number;
  readonly length: number;
  readonly ofBase: string;
  readonly ofPeer: string;
  readonly requirePeer: string;
}

const GROUP: Template<GroupView> = { path: "jobs/dh-group" };

export function planGroup({ p, q, g = 2n }: Subgroup, job: ChainOptions & { readonly bits?: number }): Plan {
  const power = { modulus: p, backend: chooseBackend(p, job), bits: bitsFor(job, p) };
  const peerCheck = planPeerCheck({ p, q, g }, power.backend, job);
  const length = byteLength(p);
  return {
    exports: ["PublicKey", "Bytes"],
    problems: peerCheck.problems,
    write(context) {
      const field = FieldUnit.for(context, power);
      const ofBase = writeWindowedPower({ ...power, base: g }, field, context).helper;
      const { helper: ofPeer, cost } = writeWindowedPower(power, field, context);
      const sizes = { primeBits: bitLength(p), bits: power.bits, length };
      context.module.add(GROUP, {
        name: context.name,
        field,
        p,
        g,
        ...sizes,
        ofBase,
        ofPeer,
        requirePeer: peerCheck.write(context),
      });
      return { backend: power.backend, cost };
    },
    trials(name, random) {
      const limit = powerOfTwo(power.bits) < q ? powerOfTwo(power.bits) : q;
      const k = 1n + random.bigintBelow(limit - 1n);
      const [secret, own, peer, shared] = [k, modPow(g, k, p), (g * g) % p, modPow(g, 2n * k, p)].map((value) =>
        toBigEndian(value, length),
      );
      return [
        { name: `${name}PublicKey`, inputs: [secret], expected: own },
        { name: `${name}Bytes`, inputs: [secret, peer], expected: shared },
        { name: `${name}Bytes`, inputs: [secret, toBigEndian(p - 1n, length)], ...REFUSED },
      ];
    },
  };
}
