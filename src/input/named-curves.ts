import type { Curve } from "../math/curve.js";

export interface NamedCurve extends Curve {
  readonly aliases: readonly string[];
  /** What names it in key files. */
  readonly oid?: string;
  readonly order: NonNullable<Curve["order"]>;
  readonly generator: NonNullable<Curve["generator"]>;
}

/**
 * Parameters from SEC 2, FIPS 186, RFC 5639, RFC 7748, RFC 8032, RFC 8998, RFC 9380, EIP-197, EIP-2539, ERC-2494, and the
 * Zcash, Aztec and StarkEx specifications.
 */
export const NAMED_CURVES: readonly NamedCurve[] = [
  {
    name: "secp256k1",
    aliases: ["k256", "p256k"],
    oid: "1.3.132.0.10",
    form: "weierstrass",
    p: 0xfffffffffffffffffffffffffffffffffffffffffffffffffffffffefffffc2fn,
    a: [0n],
    b: [7n],
    order: { n: 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n, h: 1n },
    generator: {
      x: [0x79be667ef9dcbbac55a06295ce870b07029bfcdb2dce28d959f2815b16f81798n],
      y: [0x483ada7726a3c4655da4fbfc0e1108a8fd17b448a68554199c47d08ffb10d4b8n],
    },
  },
  {
    name: "p192",
    aliases: ["secp192r1", "prime192v1"],
    oid: "1.2.840.10045.3.1.1",
    form: "weierstrass",
    p: 0xfffffffffffffffffffffffffffffffeffffffffffffffffn,
    a: [-3n],
    b: [0x64210519e59c80e70fa7e9ab72243049feb8deecc146b9b1n],
    order: { n: 0xffffffffffffffffffffffff99def836146bc9b1b4d22831n, h: 1n },
    generator: {
      x: [0x188da80eb03090f67cbf20eb43a18800f4ff0afd82ff1012n],
      y: [0x7192b95ffc8da78631011ed6b24cdd573f977a11e794811n],
    },
  },
  {
    name: "p224",
    aliases: ["secp224r1"],
    oid: "1.3.132.0.33",
    form: "weierstrass",
    p: 0xffffffffffffffffffffffffffffffff000000000000000000000001n,
    a: [-3n],
    b: [0xb4050a850c04b3abf54132565044b0b7d7bfd8ba270b39432355ffb4n],
    order: { n: 0xffffffffffffffffffffffffffff16a2e0b8f03e13dd29455c5c2a3dn, h: 1n },
    generator: {
      x: [0xb70e0cbd6bb4bf7f321390b94a03c1d356c21122343280d6115c1d21n],
      y: [0xbd376388b5f723fb4c22dfe6cd4375a05a07476444d5819985007e34n],
    },
  },
  {
    name: "p256",
    aliases: ["secp256r1", "prime256v1"],
    oid: "1.2.840.10045.3.1.7",
    form: "weierstrass",
    p: 0xffffffff00000001000000000000000000000000ffffffffffffffffffffffffn,
    a: [-3n],
    b: [0x5ac635d8aa3a93e7b3ebbd55769886bc651d06b0cc53b0f63bce3c3e27d2604bn],
    order: { n: 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n, h: 1n },
    generator: {
      x: [0x6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296n],
      y: [0x4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5n],
    },
  },
  {
    name: "p384",
    aliases: ["secp384r1"],
    oid: "1.3.132.0.34",
    form: "weierstrass",
    p: 0xfffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffeffffffff0000000000000000ffffffffn,
    a: [-3n],
    b: [0xb3312fa7e23ee7e4988e056be3f82d19181d9c6efe8141120314088f5013875ac656398d8a2ed19d2a85c8edd3ec2aefn],
    order: {
      n: 0xffffffffffffffffffffffffffffffffffffffffffffffffc7634d81f4372ddf581a0db248b0a77aecec196accc52973n,
      h: 1n,
    },
    generator: {
      x: [0xaa87ca22be8b05378eb1c71ef320ad746e1d3b628ba79b9859f741e082542a385502f25dbf55296c3a545e3872760ab7n],
      y: [0x3617de4a96262c6f5d9e98bf9292dc29f8f41dbd289a147ce9da3113b5f0b8c00a60b1ce1d7e819d7a431d7c90ea0e5fn],
    },
  },
  {
    name: "p521",
    aliases: ["secp521r1"],
    oid: "1.3.132.0.35",
    form: "weierstrass",
    p: 0x1ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffn,
    a: [-3n],
    b: [
      0x51953eb9618e1c9a1f929a21a0b68540eea2da725b99b315f3b8b489918ef109e156193951ec7e937b1652c0bd3bb1bf073573df883d2c34f1ef451fd46b503f00n,
    ],
    order: {
      n: 0x1fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffa51868783bf2f966b7fcc0148f709a5d03bb5c9b8899c47aebb6fb71e91386409n,
      h: 1n,
    },
    generator: {
      x: [
        0xc6858e06b70404e9cd9e3ecb662395b4429c648139053fb521f828af606b4d3dbaa14b5e77efe75928fe1dc127a2ffa8de3348b3c1856a429bf97e7e31c2e5bd66n,
      ],
      y: [
        0x11839296a789a3bc0045c8a5fb42c7d1bd998f54449579b446817afbd17273e662c97ee72995ef42640c550b9013fad0761353c7086a272c24088be94769fd16650n,
      ],
    },
  },
  {
    name: "brainpoolP256r1",
    aliases: [],
    oid: "1.3.36.3.3.2.8.1.1.7",
    form: "weierstrass",
    p: 0xa9fb57dba1eea9bc3e660a909d838d726e3bf623d52620282013481d1f6e5377n,
    a: [0x7d5a0975fc2c3057eef67530417affe7fb8055c126dc5c6ce94a4b44f330b5d9n],
    b: [0x26dc5c6ce94a4b44f330b5d9bbd77cbf958416295cf7e1ce6bccdc18ff8c07b6n],
    order: { n: 0xa9fb57dba1eea9bc3e660a909d838d718c397aa3b561a6f7901e0e82974856a7n, h: 1n },
    generator: {
      x: [0x8bd2aeb9cb7e57cb2c4b482ffc81b7afb9de27e1e3bd23c23a4453bd9ace3262n],
      y: [0x547ef835c3dac4fd97f8461a14611dc9c27745132ded8e545c1d54c72f046997n],
    },
  },
  {
    name: "brainpoolP384r1",
    aliases: [],
    oid: "1.3.36.3.3.2.8.1.1.11",
    form: "weierstrass",
    p: 0x8cb91e82a3386d280f5d6f7e50e641df152f7109ed5456b412b1da197fb71123acd3a729901d1a71874700133107ec53n,
    a: [0x7bc382c63d8c150c3c72080ace05afa0c2bea28e4fb22787139165efba91f90f8aa5814a503ad4eb04a8c7dd22ce2826n],
    b: [0x4a8c7dd22ce28268b39b55416f0447c2fb77de107dcd2a62e880ea53eeb62d57cb4390295dbc9943ab78696fa504c11n],
    order: {
      n: 0x8cb91e82a3386d280f5d6f7e50e641df152f7109ed5456b31f166e6cac0425a7cf3ab6af6b7fc3103b883202e9046565n,
      h: 1n,
    },
    generator: {
      x: [0x1d1c64f068cf45ffa2a63a81b7c13f6b8847a3e77ef14fe3db7fcafe0cbd10e8e826e03436d646aaef87b2e247d4af1en],
      y: [0x8abe1d7520f9c2a45cb1eb8e95cfd55262b70b29feec5864e19c054ff99129280e4646217791811142820341263c5315n],
    },
  },
  {
    name: "brainpoolP512r1",
    aliases: [],
    oid: "1.3.36.3.3.2.8.1.1.13",
    form: "weierstrass",
    p: 0xaadd9db8dbe9c48b3fd4e6ae33c9fc07cb308db3b3c9d20ed6639cca703308717d4d9b009bc66842aecda12ae6a380e62881ff2f2d82c68528aa6056583a48f3n,
    a: [
      0x7830a3318b603b89e2327145ac234cc594cbdd8d3df91610a83441caea9863bc2ded5d5aa8253aa10a2ef1c98b9ac8b57f1117a72bf2c7b9e7c1ac4d77fc94can,
    ],
    b: [
      0x3df91610a83441caea9863bc2ded5d5aa8253aa10a2ef1c98b9ac8b57f1117a72bf2c7b9e7c1ac4d77fc94cadc083e67984050b75ebae5dd2809bd638016f723n,
    ],
    order: {
      n: 0xaadd9db8dbe9c48b3fd4e6ae33c9fc07cb308db3b3c9d20ed6639cca70330870553e5c414ca92619418661197fac10471db1d381085ddaddb58796829ca90069n,
      h: 1n,
    },
    generator: {
      x: [
        0x81aee4bdd82ed9645a21322e9c4c6a9385ed9f70b5d916c1b43b62eef4d0098eff3b1f78e2d0d48d50d1687b93b97d5f7c6d5047406a5e688b352209bcb9f822n,
      ],
      y: [
        0x7dde385d566332ecc0eabfa9cf7822fdf209f70024a57b1aa000c55b881f8111b2dcde494a5f485e5bca4bd88a2763aed1ca2b2fa8f0540678cd1e0f3ad80892n,
      ],
    },
  },
  {
    name: "bls12-381-g1",
    aliases: [],
    form: "weierstrass",
    p: 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn,
    a: [0n],
    b: [4n],
    order: {
      n: 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n,
      h: 0x396c8c005555e1568c00aaab0000aaabn,
    },
    generator: {
      x: [0x17f1d3a73197d7942695638c4fa9ac0fc3688c4f9774b905a14e3a3f171bac586c55e83ff97a1aeffb3af00adb22c6bbn],
      y: [0x8b3f481e3aaa0f1a09e30ed741d8ae4fcf5e095d5d00af600db18cb2c04b3edd03cc744a2888ae40caa232946c5e7e1n],
    },
  },
  {
    name: "bls12-381-g2",
    aliases: [],
    form: "weierstrass",
    p: 0x1a0111ea397fe69a4b1ba7b6434bacd764774b84f38512bf6730d2a0f6b0f6241eabfffeb153ffffb9feffffffffaaabn,
    a: [0n, 0n],
    b: [4n, 4n],
    order: {
      n: 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n,
      h: 0x5d543a95414e7f1091d50792876a202cd91de4547085abaa68a205b2e5a7ddfa628f1cb4d9e82ef21537e293a6691ae1616ec6e786f0c70cf1c38e31c7238e5n,
    },
    generator: {
      x: [
        0x24aa2b2f08f0a91260805272dc51051c6e47ad4fa403b02b4510b647ae3d1770bac0326a805bbefd48056c8c121bdb8n,
        0x13e02b6052719f607dacd3a088274f65596bd0d09920b61ab5da61bbdc7f5049334cf11213945d57e5ac7d055d042b7en,
      ],
      y: [
        0xce5d527727d6e118cc9cdc6da2e351aadfd9baa8cbdd3a76d429a695160d12c923ac9cc3baca289e193548608b82801n,
        0x606c4a02ea734cc32acd2b02bc28b99cb3e287e85a763af267492ab572e99ab3f370d275cec1da1aaa9075ff05f79ben,
      ],
    },
  },
  {
    name: "bn254-g1",
    aliases: ["alt-bn128-g1", "bn128-g1"],
    form: "weierstrass",
    p: 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n,
    a: [0n],
    b: [3n],
    order: { n: 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n, h: 1n },
    generator: { x: [1n], y: [2n] },
  },
  {
    name: "bn254-g2",
    aliases: ["alt-bn128-g2", "bn128-g2"],
    form: "weierstrass",
    p: 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n,
    a: [0n, 0n],
    b: [
      0x2b149d40ceb8aaae81be18991be06ac3b5b4c5e559dbefa33267e6dc24a138e5n,
      0x9713b03af0fed4cd2cafadeed8fdf4a74fa084e52d1852e4a2bd0685c315d2n,
    ],
    order: {
      n: 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n,
      h: 0x30644e72e131a029b85045b68181585e06ceecda572a2489345f2299c0f9fa8dn,
    },
    generator: {
      x: [
        0x1800deef121f1e76426a00665e5c4479674322d4f75edadd46debd5cd992f6edn,
        0x198e9393920d483a7260bfb731fb5d25f1aa493335a9e71297e485b7aef312c2n,
      ],
      y: [
        0x12c85ea5db8c6deb4aab71808dcb408fe3d1e7690c43d37b4ce6cc0166fa7daan,
        0x90689d0585ff075ec9e99ad690c3395bc4b313370b38ef355acdadcd122975bn,
      ],
    },
  },
  {
    name: "bls12-377-g1",
    aliases: [],
    form: "weierstrass",
    p: 0x1ae3a4617c510eac63b05c06ca1493b1a22d9f300f5138f1ef3622fba094800170b5d44300000008508c00000000001n,
    a: [0n],
    b: [1n],
    order: {
      n: 0x12ab655e9a2ca55660b44d1e5c37b00159aa76fed00000010a11800000000001n,
      h: 0x170b5d44300000000000000000000000n,
    },
    generator: {
      x: [0x8848defe740a67c8fc6225bf87ff5485951e2caa9d41bb188282c8bd37cb5cd5481512ffcd394eeab9b16eb21be9efn],
      y: [0x1914a69c5102eff1f674f5d30afeec4bd7fb348ca3e52d96d182ad44fb82305c2fe3d3634a9591afd82de55559c8ea6n],
    },
  },
  {
    name: "pallas",
    aliases: [],
    form: "weierstrass",
    p: 0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001n,
    a: [0n],
    b: [5n],
    order: { n: 0x40000000000000000000000000000000224698fc0994a8dd8c46eb2100000001n, h: 1n },
    generator: { x: [0x40000000000000000000000000000000224698fc094cf91b992d30ed00000000n], y: [2n] },
  },
  {
    name: "vesta",
    aliases: [],
    form: "weierstrass",
    p: 0x40000000000000000000000000000000224698fc0994a8dd8c46eb2100000001n,
    a: [0n],
    b: [5n],
    order: { n: 0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001n, h: 1n },
    generator: { x: [0x40000000000000000000000000000000224698fc0994a8dd8c46eb2100000000n], y: [2n] },
  },
  {
    name: "grumpkin",
    aliases: [],
    form: "weierstrass",
    p: 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n,
    a: [0n],
    b: [-17n],
    order: { n: 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n, h: 1n },
    generator: { x: [1n], y: [0x2cf135e7506a45d632d270d45f1181294833fc48d823f272cn] },
  },
  {
    name: "stark",
    aliases: ["starknet", "stark-curve"],
    form: "weierstrass",
    p: 0x800000000000011000000000000000000000000000000000000000000000001n,
    a: [1n],
    b: [0x6f21413efbe40de150e596d72f7a8c5609ad26c15c915c1f4cdfcb99cee9e89n],
    order: { n: 0x800000000000010ffffffffffffffffb781126dcae7b2321e66a241adc64d2fn, h: 1n },
    generator: {
      x: [0x1ef15c18599971b7beced415a40f0c7deacfd9b0d1819e03d723d8bc943cfcan],
      y: [0x5668060aa49730b7be4801df46ec62de53ecd11abe43a32873000c36e8dc1fn],
    },
  },
  {
    name: "sm2",
    aliases: ["sm2p256v1"],
    oid: "1.2.156.10197.1.301",
    form: "weierstrass",
    p: 0xfffffffeffffffffffffffffffffffffffffffff00000000ffffffffffffffffn,
    a: [-3n],
    b: [0x28e9fa9e9d9f5e344d5a9e4bcf6509a7f39789f515ab8f92ddbcbd414d940e93n],
    order: { n: 0xfffffffeffffffffffffffffffffffff7203df6b21c6052b53bbf40939d54123n, h: 1n },
    generator: {
      x: [0x32c4ae2c1f1981195f9904466a39c9948fe30bbff2660be1715a4589334c74c7n],
      y: [0xbc3736a2f4f6779c59bdcee36b692153d0a9877cc62a474002df32e52139f0a0n],
    },
  },
  {
    name: "ed25519",
    aliases: ["edwards25519"],
    form: "edwards",
    p: 0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffedn,
    a: [-1n],
    b: [0x52036cee2b6ffe738cc740797779e89800700a4d4141d8ab75eb4dca135978a3n],
    order: { n: 0x1000000000000000000000000000000014def9dea2f79cd65812631a5cf5d3edn, h: 8n },
    generator: {
      x: [0x216936d3cd6e53fec0a4e231fdd6dc5c692cc7609525a7b2c9562d608f25d51an],
      y: [0x6666666666666666666666666666666666666666666666666666666666666658n],
    },
  },
  {
    name: "ed448",
    aliases: ["edwards448"],
    form: "edwards",
    p: 0xfffffffffffffffffffffffffffffffffffffffffffffffffffffffeffffffffffffffffffffffffffffffffffffffffffffffffffffffffn,
    a: [1n],
    b: [-39081n],
    order: {
      n: 0x3fffffffffffffffffffffffffffffffffffffffffffffffffffffff7cca23e9c44edb49aed63690216cc2728dc58f552378c292ab5844f3n,
      h: 4n,
    },
    generator: {
      x: [
        0x4f1970c66bed0ded221d15a622bf36da9e146570470f1767ea6de324a3d3a46412ae1af72ab66511433b80e18b00938e2626a82bc70cc05en,
      ],
      y: [
        0x693f46716eb6bc248876203756c9c7624bea73736ca3984087789c1e05a0c2d73ad3ff1ce67c39c4fdbd132c4ed7c8ad9808795bf230fa14n,
      ],
    },
  },
  {
    name: "jubjub",
    aliases: [],
    form: "edwards",
    p: 0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001n,
    a: [-1n],
    b: [0x2a9318e74bfa2b48f5fd9207e6bd7fd4292d7f6d37579d2601065fd6d6343eb1n],
    order: { n: 0xe7db4ea6533afa906673b0101343b00a6682093ccc81082d0970e5ed6f72cb7n, h: 8n },
    generator: {
      x: [0x11dafe5d23e1218086a365b99fbf3d3be72f6afd7d1f72623e6b071492d1122bn],
      y: [0x1d523cf1ddab1a1793132e78c866c0c33e26ba5cc220fed7cc3f870e59d292aan],
    },
  },
  {
    name: "babyjubjub",
    aliases: [],
    form: "edwards",
    p: 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n,
    a: [168700n],
    b: [168696n],
    order: { n: 0x60c89ce5c263405370a08b6d0302b0bab3eedb83920ee0a677297dc392126f1n, h: 8n },
    generator: {
      x: [0xbb77a6ad63e739b4eacb2e09d6277c12ab8d8010534e0b62893f3f6bb957051n],
      y: [0x25797203f7a0b24925572e1cd16bf9edfce0051fb9e133774b3c257a872d7d8bn],
    },
  },
  {
    name: "x25519",
    aliases: ["curve25519"],
    form: "montgomery",
    p: 0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffedn,
    a: [486662n],
    b: [1n],
    order: { n: 0x1000000000000000000000000000000014def9dea2f79cd65812631a5cf5d3edn, h: 8n },
    generator: { x: [9n], y: [0x20ae19a1b8a086b4e01edd2c7748d14c923d4d7e6d7c61b229e9c5a27eced3d9n] },
  },
  {
    name: "x448",
    aliases: ["curve448"],
    form: "montgomery",
    p: 0xfffffffffffffffffffffffffffffffffffffffffffffffffffffffeffffffffffffffffffffffffffffffffffffffffffffffffffffffffn,
    a: [156326n],
    b: [1n],
    order: {
      n: 0x3fffffffffffffffffffffffffffffffffffffffffffffffffffffff7cca23e9c44edb49aed63690216cc2728dc58f552378c292ab5844f3n,
      h: 4n,
    },
    generator: {
      x: [5n],
      y: [
        0x7d235d1295f5b1f66c98ab6e58326fcecbae5d34f55545d060f75dc28df3f6edb8027e2346430d211312c4b150677af76fd7223d457b5b1an,
      ],
    },
  },
];
