import * as z from "zod";
import { InputError, within } from "../errors.js";
import { isLonePath, NUMERIC, type Numeric, readResidue } from "../input/expression.js";
import type { Host } from "../input/host.js";
import { parseJson } from "../input/json.js";
import { decodeText } from "../input/text.js";
import { validate } from "../input/validate.js";
import { AffineGroup, type Point } from "../math/affine.js";
import { byteLength, fromBigEndian } from "../math/bits.js";
import type { Curve, FieldElement } from "../math/curve.js";
import { describeNumber } from "../math/notation.js";
import { encodingOf, pointEncodedAs, SEC1 } from "./encodings/standards.js";

const COORDINATE = z.union([NUMERIC, z.strictObject({ c0: NUMERIC, c1: NUMERIC })]);
/** Not strict, so that one of noble's points serves as it is. */
const POINT = z.object({ x: COORDINATE, y: COORDINATE });

export const BASE = z.union([NUMERIC, POINT]).optional();

type Source = NonNullable<z.output<typeof BASE>>;

/** G, or a point as { x, y }, as that in JSON, as "x, y" or as its standard bytes in hex. On a Montgomery curve it is u, and its y means nothing. */
export function readBase(source: Source, curve: Curve, host: Host, secret: boolean = false): Point {
  try {
    return readPoint(
      source,
      curve,
      secret ? { ...host, warn: () => host.warn("base: it can be read in two ways") } : host,
    );
  } catch (error) {
    if (!secret || !(error instanceof InputError)) throw error;
    throw new InputError("base: it cannot be read, or is not on the curve; the details would reveal the secret");
  }
}

function readPoint(source: Source, curve: Curve, host: Host): Point {
  return within("base", () => {
    if (typeof source === "string" && /^\s*g\s*$/i.test(source)) {
      if (!curve.generator)
        throw new InputError("this curve has no generator; give Gx and Gy with its parameters, or a point");
      return curve.generator;
    }
    const read = (role: string, input: Numeric): bigint => readResidue(role, input, { host, modulus: curve.p });
    const isPair = typeof source === "object" || /^\s*\{|,/.test(String(source));
    if (curve.form === "montgomery" && !isPair) {
      warnOfByteOrder(source, curve, (text) => host.warn(`base: ${text}`));
      return { x: [read("u", source)], y: [] };
    }
    const bytes = isPair ? undefined : bytesInHex(String(source), host);
    if (bytes) return pointEncodedAs(bytes, curve) ?? refuseBytes(bytes, curve);

    const coordinate = (role: string, input: z.output<typeof COORDINATE>): FieldElement => {
      const components = typeof input === "object" ? [input.c0, input.c1] : [input];
      if (components.length !== curve.a.length)
        throw new InputError(`${role} must be ${components.length === 1 ? "{ c0, c1 }" : "a number"} on this curve`);
      return components.map((component) => read(role, component));
    };
    const { x, y } = typeof source === "object" ? source : parsePoint(String(source), curve);
    const point = { x: coordinate("x", x), y: coordinate("y", y) };
    if (!new AffineGroup(curve).contains(point)) throw new InputError("the point is not on the curve");
    return point;
  });
}

function parsePoint(text: string, curve: Curve): z.output<typeof POINT> {
  if (text.trimStart().startsWith("{")) return validate(POINT, parseJson(text));
  const [x, y, ...more] = text
    .trim()
    .replace(/^\(([^()]*)\)$|^\[(.*)\]$/s, "$1$2")
    .split(",");
  if (y === undefined || more.length > 0)
    throw new InputError(
      `write G, "x, y", { "x": ..., "y": ... }, or its bytes in hex${y === undefined ? adviceForX(curve) : ""}`,
    );
  return { x, y };
}

function bytesInHex(source: string, host: Host): Uint8Array | undefined {
  const text = isLonePath(source) ? decodeText(host.readFile(source.slice(1))) : source;
  const digits = text.replace(/[\s:]/g, "").replace(/^0x/i, "");
  return /^(?:[\da-f]{2})+$/i.test(digits) ? Uint8Array.from(Buffer.from(digits, "hex")) : undefined;
}

function refuseBytes({ length }: Uint8Array, curve: Curve): never {
  const encoding = encodingOf(curve);
  const isBarePair = encoding === SEC1 && length === 2 * byteLength(curve.p);
  const advice = isBarePair ? ". If they are x and then y, put 04 before them" : adviceForX(curve);
  throw new InputError(
    `these ${length} bytes are not a base in ${encoding.description}; or write G, or "x, y"${advice}`,
  );
}

function adviceForX(curve: Curve): string {
  const advice = ". An x-only point leaves y open";
  if (encodingOf(curve) !== SEC1) return `${advice}, so give y too`;
  return `${advice}: before its ${byteLength(curve.p)} bytes in hex, put 02 for the even y, as BIP 340 does, or 03 for the odd one`;
}

/** RFC 7748 prints u and scalars as little-endian bytes, which look like a number with all its digits. */
export function warnOfByteOrder(source: Numeric, { p }: Curve, warn: Host["warn"], secret: boolean = false): void {
  const [, prefix, digits] =
    new RegExp(`^\\s*(0x)?([\\da-f]{${2 * byteLength(p)}})\\s*$`, "i").exec(String(source)) ?? [];
  if (typeof source !== "string" || digits === undefined) return;
  const show = (value: bigint): string => (secret ? "another value" : describeNumber(value));
  const inRfc = `as the little-endian bytes of RFC 7748 they are ${show(fromBigEndian(Buffer.from(digits, "hex").reverse()))}`;
  if (!prefix && /[a-f]/i.test(digits))
    throw new InputError(`these digits are no number; ${inRfc}. Write the number that you mean`);
  const asRead = secret ? "" : `, ${show(BigInt(`${prefix ?? ""}${digits}`))}`;
  warn(`these digits are read as a number${asRead}; ${inRfc}`);
}
