import { findGroup, GROUP_NAMES } from "./groups.js";
import { NAMED_CURVES, type NamedCurve } from "./named-curves.js";
import { foldName, suggest } from "./names.js";

/** A curve by any of its names. A pairing curve without a suffix means its G1. */
export function findNamedCurve(name: string): NamedCurve | undefined {
  const wanted = [foldName(name), `${foldName(name)}g1`];
  return NAMED_CURVES.find((curve) => [curve.name, ...curve.aliases].some((known) => wanted.includes(foldName(known))));
}

function membersOf(owner: string): Record<string, bigint> | undefined {
  const curve = findNamedCurve(owner);
  if (curve) return { p: curve.p, n: curve.order.n, r: curve.order.n, h: curve.order.h };
  const group = findGroup(owner);
  return group && { p: group.p, q: group.q, g: 2n };
}

/** The value of a name such as `p256.n`, or a hint at what was meant. */
export function lookUpConstant(name: string): { value: bigint } | { hint: string } {
  const [owner, member = ""] = name.split(".");
  const members = membersOf(owner);
  if (members) {
    if (Object.hasOwn(members, member.toLowerCase())) return { value: members[member.toLowerCase()] };
    return {
      hint: `write ${Object.keys(members)
        .map((key) => `${owner}.${key}`)
        .join(" or ")}`,
    };
  }
  const owners = [...NAMED_CURVES.map((curve) => curve.name.replace("-g1", "").replaceAll("-", "_")), ...GROUP_NAMES];
  const near = suggest(
    `${owner}.${member}`,
    owners.map((known) => `${known}.${member}`),
  );
  return { hint: near ?? "constants look like p256.p, secp256k1.n or ffdhe2048.q" };
}

/** What generated code calls a named curve's prime or order. The first curve that has the value decides. */
export function constantName(value: bigint): string | undefined {
  const curve = NAMED_CURVES.find(({ p, order }) => value === p || value === order.n);
  const owner = curve?.name.replace("-g1", "").replaceAll("-", "_").toUpperCase();
  return curve && `${owner}_${value === curve.p ? "P" : "N"}`;
}
