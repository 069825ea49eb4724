import { expect, test } from "vitest";
import { affineTimes, anyPoints, CURVES_TO_TEST, POINT_CLASSES, smallOrderPoints, times } from "../support/curves";
import { bothWays } from "../support/modules";
import { ofBits, sample, toBytes } from "../support/oracles";
import { quickTest } from "../support/projects";
import { pointsOf, TOY_CURVES, upTo } from "../support/toy-curves";

const decoders = (curve) =>
  bothWays({ strict: { job: "decode", curve }, lax: { job: "decode", curve, noSubgroupCheck: true } });
const partsOf = (value) => (typeof value === "bigint" ? [value] : [value.c1, value.c0]);
const bytesOf = (values, length) => Uint8Array.from(values.flatMap(partsOf).flatMap((v) => [...toBytes(v, length)]));
const orRefused = (call) => {
  try {
    return call();
  } catch (error) {
    if (error instanceof RangeError) return "refused";
    throw error;
  }
};

test.each(CURVES_TO_TEST)("%s reads what noble writes, and checks the subgroup", async (curve) => {
  const Point = POINT_CLASSES[curve];
  const [{ d, h }, length] = [Point.CURVE(), (Point.Fp.Fp ?? Point.Fp).BYTES];
  const plain = (point) => bytesOf(Object.values(point.toAffine()), length);
  const encodings = (point) =>
    curve.startsWith("bn254") ? [plain(point)] : [point.toBytes(true), point.toBytes(false)];
  const inside = sample(ofBits(200), 4).map((k) => times(Point.BASE, k));
  const [outside] = anyPoints(Point);
  for (const { strict, lax } of await decoders(curve)) {
    for (const point of inside.flatMap((own) => [own, own.negate()])) {
      for (const bytes of encodings(point)) {
        expect([strict(bytes), lax(bytes)]).toEqual([point.toAffine(), point.toAffine()]);
        for (const bad of [bytes.subarray(1), Uint8Array.of(...bytes, 0)]) expect(() => lax(bad)).toThrow(RangeError);
      }
    }
    for (const point of h === 1n ? [] : [outside, ...(d ? smallOrderPoints(Point, 2n) : [])]) {
      const bytes = d ? point.toBytes() : plain(point);
      expect(lax(bytes)).toEqual(point.toAffine());
      expect(() => strict(bytes)).toThrow(/subgroup/);
    }
    expect(() => strict("00")).toThrow(TypeError);
  }
});

quickTest.each(TOY_CURVES)(
  "just the canonical encodings of the $form curve with p = $p, a = $a pass",
  async (curve) => {
    const isEdwards = curve.form === "edwards";
    const written = new Map(
      pointsOf(curve).flatMap((point) => {
        if (!point) return [["0", null]];
        const { x, y } = point;
        const forms = isEdwards ? [`${y + 128n * (x % 2n)}`] : [`${2n + (y % 2n)},${x}`, `4,${x},${y}`];
        return forms.map((form) => [form, point]);
      }),
    );
    const some = upTo(2n * curve.p + 1n);
    const candidates = isEdwards
      ? upTo(256).map((byte) => [byte])
      : upTo(8).flatMap((tag) => [[tag], ...some.flatMap((x) => [[tag, x], ...some.map((y) => [tag, x, y])])]);
    const [{ strict, lax }] = await decoders(curve);
    for (const candidate of candidates) {
      const [bytes, point = "refused"] = [Uint8Array.from(candidate, Number), written.get(String(candidate))];
      if (point === "refused" && candidate.length === 3 && candidate[0] !== 4n && candidate[2] > 2n) continue;
      expect(orRefused(() => lax(bytes))).toEqual(point);
      if (point === "refused") continue;
      const killed = affineTimes(curve, point, curve.n);
      expect(orRefused(() => strict(bytes))).toEqual(
        killed === null || (isEdwards && killed.y === 1n) ? point : "refused",
      );
    }
  },
);

quickTest.each(["bls12-381-g1", "bls12-381-g2"])("%s refuses stray flags and long coordinates", async (curve) => {
  const { BASE, Fp } = POINT_CLASSES[curve];
  const [{ lax }, { p }] = [(await decoders(curve))[0], POINT_CLASSES["bls12-381-g1"].CURVE()];
  const flagsThatPass = (bytes) =>
    [0, 1, 2, 3, 4, 5, 6, 7].filter(
      (flags) => orRefused(() => lax(bytes.with(0, (bytes[0] & 31) | (flags << 5)))) !== "refused",
    );
  expect([BASE.toBytes(true), BASE.toBytes(false)].map(flagsThatPass)).toEqual([[4, 5], [0]]);
  expect(flagsThatPass(new Uint8Array(2 * Fp.BYTES))).toEqual([2]);
  expect(lax(new Uint8Array(Fp.BYTES).with(0, 0xc0))).toBe(null);
  for (const [place, byte] of [
    [0, 0xe0],
    [0, 0xc1],
    [Fp.BYTES - 1, 1],
  ])
    expect(() => lax(new Uint8Array(Fp.BYTES).with(0, 0xc0).with(place, byte))).toThrow(/flags/);
  const parts = Object.values(BASE.toAffine()).flatMap(partsOf);
  for (let place = 1; place < parts.length; place++)
    expect(() => lax(bytesOf(parts.with(place, parts[place] + p), 48))).toThrow(RangeError);
});

quickTest("EIP-197 has zeros for the identity, and no coordinate of p or more", async () => {
  const [{ strict }, { p }] = [(await decoders("bn254-g1"))[0], POINT_CLASSES["bn254-g1"].CURVE()];
  expect([strict(bytesOf([0n, 0n], 32)), strict(bytesOf([1n, 2n], 32))]).toEqual([null, { x: 1n, y: 2n }]);
  for (const bad of [
    [p, 0n],
    [1n + p, 2n],
    [1n, 3n],
  ])
    expect(() => strict(bytesOf(bad, 32))).toThrow(RangeError);
});
