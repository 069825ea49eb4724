// The parameters of RFC 9380's suites that use the simplified SWU map (section 8, and appendix E).
import type { FieldElement } from "../../math/curve.js";

export interface Suite {
  readonly Z: FieldElement;
  /** Where a b = 0, the map goes to the curve y^2 = x^3 + A x + B, and an isogeny goes on from there. */
  readonly isogeny?: {
    readonly A: FieldElement;
    readonly B: FieldElement;
    /** The monic polynomial whose roots are the x of its kernel, from the constant term up to the last but one. */
    readonly kernel: readonly FieldElement[];
    /** The RFC's isogeny is Kohel's, with x over l^2 and y over sign * l^3, where l is the degree. */
    readonly sign: bigint;
  };
}

export const SUITES: Readonly<Record<string, Suite | undefined>> = {
  p256: { Z: [-10n] },
  p384: { Z: [-12n] },
  p521: { Z: [-4n] },
  secp256k1: {
    Z: [-11n],
    isogeny: {
      A: [0x3f8731abdd661adca08a5558f0f5d272e953d363cb6f0e5d405447c01a444533n],
      B: [1771n],
      kernel: [[0x76d6e37b21c1ee0efbe2596a8daa112a0369b5b20faf20dde2952b309546368an]],
      sign: 1n,
    },
  },
  "bls12-381-g1": {
    Z: [11n],
    isogeny: {
      A: [0x144698a3b8e9433d693a02c96d4982b0ea985383ee66a8d8e8981aefd881ac98936f8da0e0f97f5cf428082d584c1dn],
      B: [0x12e2908d11688030018b12e8753eee3b2016c1f0f24f4070a0b9c14fcef35ef55a23215a316ceaa5d1cc48e98e172be0n],
      kernel: [
        [0x133341fb0962a34cb0504a9c4fada0a5090d38679b4c040d5d1c3afb023a3409fcc0815fea66d8b02bbef9c8b5a66e07n],
        [0x264908af037bcede00d054cf5d4775e83eb6cf63c76b969f8ed174fb59fcff78d201f46f6cfc4ed6552e59ce75177b0n],
        [0x1335c502c1f54c49aceea65e87fd7203ba0f626f305fc0cfd606a5dae9f3c8e81a4b3b69600129fabd307c69bf319d39n],
        [0x94440f65f408a6e930e16e3e92dd17bf60d6e9679a8d3d58593de55ac23703042d609537eb3549aac234d896ca82944n],
        [0x4afe09d5cf4956a23b6b71f59d2b3407b415a774b7be81bbb6fa99cbc798e0ac98ba725a5bc328016b1c268b4766e85n],
      ],
      sign: 1n,
    },
  },
  "bls12-381-g2": { Z: [-2n, -1n], isogeny: { A: [0n, 240n], B: [1012n, 1012n], kernel: [[6n, -6n]], sign: -1n } },
};
