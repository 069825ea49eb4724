import { InputError, within } from "../errors.js";
import { bitLength } from "../math/bits.js";
import { modPow } from "../math/modular.js";
import { isLonePath, type Numeric, readNumber } from "./expression.js";
import { findGroup, GROUP_NAMES } from "./groups.js";
import { type Host, readIfThere } from "./host.js";
import { type GroupParameters, groupIn, parametersIn } from "./keys/parameters.js";
import { arePrime } from "./prime.js";
import { quote } from "./quoting.js";
import { suggestOrList } from "./spelling.js";
import { decodeText } from "./text.js";

/** A subgroup of prime order q modulo p. A lone prime names no generator. */
export interface Subgroup {
  readonly p: bigint;
  readonly q: bigint;
  readonly g?: bigint;
}

/** NIST SP 800-131A asks for 112 bits of security. */
const SAFE_BITS = { modulus: 2048, order: 224, secret: 224 } as const;

/** A group by its name, by its safe prime, or from a file of parameters. */
export function readGroup(source: Numeric, host: Host): Subgroup {
  const named = typeof source === "string" ? findGroup(source) : undefined;
  if (named) return { p: named.p, q: named.q, g: named.g };
  const parameters = typeof source === "string" ? within("group", () => readParameters(source, host)) : undefined;
  if (!parameters && typeof source === "string" && /^[a-z][\w -]*$/i.test(source))
    throw new InputError(`group: ${quote(source)} is unknown; ${suggestOrList(source, GROUP_NAMES)}`);
  const {
    p,
    g,
    q = p >> 1n,
  }: Subgroup | GroupParameters = parameters ?? safeGroup(readNumber("group", source, { host }));
  if (g !== undefined && (g < 2n || g > p - 2n || (q !== p >> 1n && modPow(g, q, p) !== 1n)))
    throw new InputError("group: its generator is out of range, or its order is not q");
  if (p < 7n || !arePrime([p, q]))
    throw new InputError(
      "group: it is not a safe prime p = 2q + 1 with q an odd prime, and gives no other prime order q",
    );
  return { p, q, g };
}

function safeGroup(p: bigint): Subgroup {
  return { p, q: p >> 1n };
}

function readParameters(source: string, host: Host): GroupParameters | undefined {
  const path = isLonePath(source) ? source.slice(1) : source;
  const bytes = /\.(?:pem|der|params?)$/i.test(path)
    ? host.readFile(path)
    : readIfThere(/^[\d(]/.test(path) ? "" : path, host);
  const der = bytes && within(path, () => parametersIn(bytes, "DH"));
  if (!der) {
    if (bytes && /^[ \t]*(?:PKCS#3 )?(?:DH|DSA)[ -]Parameters:/m.test(decodeText(bytes)))
      throw new InputError(`${path} is what openssl dhparam -text prints; write it again without -text -noout`);
    if (bytes && path === source)
      throw new InputError(`${path} is not PEM or DER; for a file that holds a number, write @${path}`);
    return undefined;
  }
  const group = within(path, () => groupIn(der));
  if (!group) throw new InputError(`${path} holds no Diffie-Hellman parameters`);
  return group;
}

/** For a key, a group or a curve that protects something. */
export function warnIfSmall(host: Host, what: string, sizes: Partial<Record<keyof typeof SAFE_BITS, bigint>>): void {
  for (const [part, value] of Object.entries(sizes) as [keyof typeof SAFE_BITS, bigint][]) {
    if (bitLength(value) < SAFE_BITS[part])
      host.warn(
        `${what}: its ${part} has ${bitLength(value)} bits, which is too small to be safe; use ${SAFE_BITS[part]} or more`,
      );
  }
}
