// Uses a copy of noble as an application would, in the words of any version, and notes each result and error.

const hex = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
const bytesOf = (text) => Uint8Array.from(text.match(/../g), (pair) => Number.parseInt(pair, 16));
export const filled = (byte) => new Uint8Array(32).fill(byte);
export const littleEndian = (value, size = 32) => bytesOf(value.toString(16).padStart(2 * size, "0")).reverse();
export const classOf = (curve) => curve.Point ?? curve.ProjectivePoint ?? curve.ExtendedPoint;

export function outcome(action) {
  const plain = (_, value) => {
    if (value instanceof Uint8Array) return hex(value);
    return typeof value === "bigint" ? String(value) : ((value?.ep ?? value)?.toAffine?.() ?? value);
  };
  try {
    return JSON.stringify(action() ?? null, plain);
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

function multiples(Point, n) {
  const { x, y } = Point.BASE.toAffine();
  const points = [Point.BASE.double(), Point.ZERO];
  const offCurve = Point.fromAffine({ x, y: y + 1n });
  const scalars = [0n, 1n, 2n, n / 7n, n - 2n, n, n + 1n, -1n, 1n << 256n, 5, "5", null];
  return [
    ...points.flatMap((P) => scalars.flatMap((k) => [() => P.multiply(k), () => P.multiplyUnsafe(k)])),
    ...scalars.map((k) => () => Point.BASE.multiply(k)),
    ...scalars.map((k) => () => [
      Point.BASE.mulAddUnsafe?.(k, points[0], 3n),
      Point.BASE.multiplyAndAddUnsafe?.(points[0], 3n, k),
    ]),
    () => [Point.BASE.mulAddUnsafe?.(n - 4n, points[0], 2n), Point.BASE.multiplyAndAddUnsafe?.(points[0], n - 4n, 2n)],
    () => offCurve.multiplyUnsafe(77n),
    () => [Point.ZERO.multiply(5n) === Point.ZERO, Point.ZERO.multiplyUnsafe(5n) === Point.ZERO],
    () => points[0].multiplyUnsafe(77n, points[0]),
    () => [points[0].multiplyUnsafe(1n) === points[0], points[0].multiplyUnsafe(9n).constructor === Point],
  ];
}

function signatures(scheme, sign = (...inputs) => scheme.sign(...inputs)) {
  const [message, key] = [filled(7), scheme.getPublicKey(filled(1))];
  const signed = sign(message, filled(1));
  const signature = signed.toCompactRawBytes?.() ?? signed;
  return [
    () => [key, signature, scheme.verify(signature, message, key)],
    ...[0, 31, 32, 63].map((i) => () => scheme.verify(signature.with(i, signature[i] ^ 1), message, key)),
    ...[0, 1, 2, 3, 4].map((byte) => () => scheme.verify(signature, message, key.with(9, byte))),
    ...[0, 255].map((byte) => () => scheme.verify(new Uint8Array(64).fill(byte), message, key)),
    () => scheme.verify(signature, filled(8), key),
    () => scheme.sign(message, filled(0)).length,
    ...[0, 1, 2, 3].map((byte) => () => scheme.getSharedSecret?.(filled(2), key.with(9, byte))),
    ...[0, 1, 2].map(
      (bit) => () => scheme.Signature?.fromCompact?.(signature).addRecoveryBit(bit).recoverPublicKey(message),
    ),
  ];
}

/** The points of small order, and the other ways to write some of them, as ZIP 215 lists them. */
function smallOrders(ed25519) {
  const p = 2n ** 255n - 19n;
  const ofEight = 0x7a03ac9277fdc74ec6cc392cfa53202a0f67100d760b3cba4fd84d3d706a17c7n;
  const encodings = [0n, 1n, p - 1n, p, p + 1n, ofEight, p - ofEight].flatMap((y) =>
    [y, y + 2n ** 255n].map((value) => littleEndian(value)),
  );
  return encodings.flatMap((A, i) => [
    ...[true, false].flatMap((zip215) => [
      () => classOf(ed25519).fromHex(hex(A), zip215),
      () => ed25519.verify(Uint8Array.of(...encodings.at(i - 3), ...filled(0)), filled(7), A, { zip215 }),
    ]),
    () => [
      classOf(ed25519).fromHex(hex(A), true).isSmallOrder(),
      // noble 1.2, which has no `Point`, is wrong here.
      ed25519.Point?.fromHex(hex(A), true).isTorsionFree(),
    ],
  ]);
}

function ristretto({ ristretto255, RistrettoPoint }) {
  const Point = ristretto255?.Point ?? RistrettoPoint;
  const encoding = Point.BASE.multiply(77n).toHex();
  return [..."02468ace"].map(
    (digit) => () =>
      Point.fromHex(`0${digit}${encoding.slice(2)}`)
        .multiplyUnsafe(3n ** 150n)
        .toHex(),
  );
}

const ORDERS = {
  secp256k1: 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n,
  p256: 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n,
  ed25519: 2n ** 252n + 27742317777372353535851937790883648493n,
};

/** Counts the calls of kernels from now on. */
export function countKernelCalls() {
  const counter = { calls: 0 };
  if (typeof WebAssembly === "undefined") return counter;
  const counted = ([name, own]) => [
    name,
    typeof own === "function" ? (...inputs) => ++counter.calls && own(...inputs) : own,
  ];
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct: (Instance, inputs) => ({
      exports: Object.fromEntries(Object.entries(new Instance(...inputs).exports).map(counted)),
    }),
  });
  return counter;
}

/** `noble` has the exports of secp256k1, ed25519 and p256. Gives the outcomes, and which kinds of work reached a kernel. */
export function probe(noble, counter) {
  const reaches = (action) => {
    const before = counter.calls;
    action();
    return counter.calls > before;
  };
  const names = Object.keys(ORDERS);
  const reached = names.map((name) => {
    const [curve, Point] = [noble[name], classOf(noble[name])];
    const P = Point.BASE.double();
    const peer = name === "ed25519" ? noble.x25519.getPublicKey(filled(3)) : curve.getPublicKey(filled(3), false);
    return {
      unsafe: reaches(() => P.multiplyUnsafe(77n)),
      decoding: reaches(() => Point.fromHex(Point.BASE.toHex())),
      multiply: reaches(() => [P.multiply(77n), Point.BASE.multiply(77n)]),
      inverse: reaches(() => P.double().toAffine()),
      signing: reaches(() => curve.sign(filled(7), filled(1))),
      exchange: name !== "ed25519" && reaches(() => curve.getSharedSecret(filled(1), peer)),
      x25519: reaches(() => name === "ed25519" && noble.x25519.getSharedSecret(filled(1), peer)),
    };
  });
  const actions = [
    ...names.flatMap((name) => [...multiples(classOf(noble[name]), ORDERS[name]), ...signatures(noble[name])]),
    ...signatures(noble.schnorr, (message, secret) => noble.schnorr.sign(message, secret, filled(0))),
    ...smallOrders(noble.ed25519),
    ...ristretto(noble),
  ];
  return { reached, outcomes: actions.map(outcome) };
}
