export const upTo = (count) => Array.from({ length: Number(count) }, (_, index) => BigInt(index));

// Groups of prime order, cyclic with even order, and not cyclic; with a = 0, a = -3 and any a.
export const TOY_CURVES = [
  { form: "weierstrass", p: 5n, a: 2n, b: 0n, n: 2n, h: 1n },
  { form: "weierstrass", p: 23n, a: 1n, b: 1n, n: 7n, h: 4n },
  { form: "weierstrass", p: 19n, a: 0n, b: 5n, n: 3n, h: 9n },
  { form: "weierstrass", p: 23n, a: -1n, b: 0n, n: 3n, h: 8n },
  { form: "weierstrass", p: 17n, a: 2n, b: 2n, n: 19n, h: 1n },
  { form: "weierstrass", p: 11n, a: -3n, b: 0n, n: 3n, h: 4n },
  { form: "edwards", p: 13n, a: 1n, d: 2n, n: 2n, h: 4n },
  { form: "edwards", p: 17n, a: -1n, d: 6n, n: 5n, h: 4n },
];

export const pairsOf = ({ p }) => upTo(p).flatMap((x) => upTo(p).map((y) => ({ x, y })));

export const isOn = ({ form, p, a, b, d }, { x, y }) =>
  (form === "edwards" ? a * x * x + y * y - 1n - d * x * x * y * y : x ** 3n + a * x + b - y * y) % p === 0n;

export const pointsOf = (curve) => [
  ...pairsOf(curve).filter((pair) => isOn(curve, pair)),
  ...(curve.form === "edwards" ? [] : [null]),
];
