// Plans Diffie-Hellman with a static private key, and the check that a value is in a finite-field group.
import { InputError } from "../errors.js";
import { findNamedCurve } from "../input/constants.js";
import { type Numeric, readNumber } from "../input/expression.js";
import { findGroup, GROUP_NAMES } from "../input/groups.js";
import type { Host } from "../input/host.js";
import { describeKey, type Key } from "../input/keys/key.js";
import { readKey } from "../input/keys/read-key.js";
import { quote, suggestOrList } from "../input/names.js";
import { bitLength, fromBigEndian, powerOfTwo } from "../math/bits.js";
import { jacobi, modPow } from "../math/modular.js";
import { planPower } from "./backend.js";
import { planMultiple } from "./curve.js";
import { planSqrt } from "./field.js";
import type { JobOptions, KeyJob } from "./job.js";
import { refuseKey, requireConsent, requireSize } from "./key-file.js";
import { isKnownOrTestedPrime } from "./prime.js";
import type { FieldDhRoutine, Plan } from "./routine.js";

export function planGroupCheck(group: Numeric, options: JobOptions, host: Host): Plan {
  const isName = typeof group === "string" && /^[a-z][\w -]*$/i.test(group);
  const p = isName ? findGroup(group)?.p : readNumber("group", group, { host });
  if (p === undefined)
    throw new InputError(`group: ${quote(String(group))} is unknown; ${suggestOrList(String(group), GROUP_NAMES)}`);
  if (p < 7n || !isKnownOrTestedPrime(p) || !isKnownOrTestedPrime(p >> 1n)) {
    throw new InputError("group: it is not a safe prime p = 2q + 1 with q an odd prime");
  }
  const power = planPower(p >> 1n, p, options);
  return { routine: { kind: "group-check", power }, main: power };
}

export function planDh(job: KeyJob, host: Host): Plan {
  const key = readKey(job, host);
  if (key.kind === "rsa" || key.kind === "other") {
    return refuseKey(
      job,
      `it is ${describeKey(key)}, but Diffie-Hellman needs your own private DH, EC, X25519 or X448 key`,
    );
  }
  requireConsent(job);
  if (job.backend === "generic") throw new InputError('the generic backend cannot serve "dh"; use wasm or bigint');
  if (key.kind === "dh") return planFieldDh(key, job);

  const curve = findNamedCurve(key.kind === "ec" ? key.curve : key.kind);
  if (!curve)
    return refuseKey(job, "its curve is not one of the NIST, brainpool or secp256k1 curves that powsmith knows");
  if (key.kind !== "ec") {
    // RFC 7748, section 5: a multiple of the cofactor, with its top bit at a fixed place.
    const top = powerOfTwo(bitLength(curve.p) - 1);
    const clamped = top | (fromBigEndian(Uint8Array.from(key.secret).reverse()) & (top - curve.order.h));
    return {
      routine: {
        kind: "dh-ladder",
        product: { ...planMultiple(curve, clamped, job).routine, note: "k is the private key, clamped." },
      },
    };
  }
  if (key.secret < 1n || key.secret >= curve.order.n)
    refuseKey(job, "the key is inconsistent: its scalar is not between 1 and the curve's order");
  const { routine, main } = planMultiple(curve, key.secret, job);
  return { routine: { kind: "dh-curve", product: routine, decompression: planSqrt(curve.p, job) }, main };
}

function planFieldDh({ p, g, q, secret }: Key & { kind: "dh" }, job: KeyJob): Plan {
  requireSize(job, p, secret);
  if (p < 7n || !isKnownOrTestedPrime(p)) refuseKey(job, "the key is inconsistent: its modulus is not prime");
  if (g < 2n || g > p - 2n || secret < 1n || secret >= p - 1n)
    refuseKey(job, "the key is inconsistent: its generator or exponent is out of range");
  if (q !== undefined && (q < 2n || (p - 1n) % q !== 0n || modPow(g, q, p) !== 1n))
    refuseKey(job, "the key is inconsistent: its generator's order is not q");

  let membership: FieldDhRoutine["membership"];
  if (q !== undefined && q !== p >> 1n) {
    membership = planPower(q, p, job);
  } else if (q !== undefined || isKnownOrTestedPrime(p >> 1n)) {
    membership = jacobi(g, p) === 1 ? "square" : undefined;
  } else {
    refuseKey(
      job,
      "its prime is not safe and it gives no subgroup order, so a peer's value cannot be validated; make a key with: openssl genpkey -algorithm DH -pkeyopt group:ffdhe2048",
    );
  }
  const power = planPower(secret, p, job);
  return { routine: { kind: "dh-field", power, generator: g, membership }, main: power };
}
