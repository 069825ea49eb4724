import { findGroup, GROUP_NAMES } from "./groups.js";
import { NAMED_CURVES, type NamedCurve } from "./named-curves.js";
import { shorten } from "./quoting.js";
import { foldName, suggestSlip } from "./spelling.js";

export const NAMED_PRIMES: Readonly<Record<string, bigint>> = {
  goldilocks: 2n ** 64n - 2n ** 32n + 1n,
  babybear: 2n ** 31n - 2n ** 27n + 1n,
  koalabear: 2n ** 31n - 2n ** 24n + 1n,
  mersenne31: 2n ** 31n - 1n,
};

/** A curve by any of its names. A pairing curve without a suffix means its G1. */
export function findNamedCurve(name: string): NamedCurve | undefined {
  const wanted = [foldName(name), `${foldName(name)}g1`];
  return NAMED_CURVES.find((curve) => [curve.name, ...curve.aliases].some((known) => wanted.includes(foldName(known))));
}

function membersOf(owner: string): Record<string, bigint> | undefined {
  const curve = findNamedCurve(owner);
  if (curve) return { p: curve.p, n: curve.order.n, r: curve.order.n, h: curve.order.h };
  const prime = foldName(owner).replace(/^m31$/, "mersenne31");
  if (Object.hasOwn(NAMED_PRIMES, prime)) return { p: NAMED_PRIMES[prime] };
  const group = findGroup(owner);
  return group && { p: group.p, q: group.q, g: group.g };
}

/** The value of a name such as `p256.n`, or a hint at what was meant. */
export function lookUpConstant(name: string): { value: bigint } | { hint: string } {
  const [owner, member = ""] = name.split(".");
  const members = membersOf(owner);
  if (members) {
    if (Object.hasOwn(members, member.toLowerCase())) return { value: members[member.toLowerCase()] };
    return {
      hint: `write ${Object.keys(members)
        .map((key) => `${shorten(owner)}.${key}`)
        .join(" or ")}`,
    };
  }
  const curves = NAMED_CURVES.flatMap(({ name, aliases }) => [name, ...aliases]);
  const owners = [
    ...curves.map((curve) => curve.replace("-g1", "").replaceAll("-", "_")),
    ...GROUP_NAMES,
    ...Object.keys(NAMED_PRIMES),
  ];
  const slip = suggestSlip(owner, owners);
  const near = slip && `did you mean "${slip}.${shorten(member) || "p"}"?`;
  return { hint: near ?? "constants look like p256.p, secp256k1.n or ffdhe2048.q; powsmith names lists them" };
}

/** What generated code calls a named curve's prime or order. The first curve that has the value decides. */
export function constantName(value: bigint): string | undefined {
  const curve = NAMED_CURVES.find(({ p, order }) => value === p || value === order.n);
  const owner = curve?.name.replace("-g1", "").replaceAll("-", "_").toUpperCase();
  return curve && `${owner}_${value === curve.p ? "P" : "N"}`;
}
