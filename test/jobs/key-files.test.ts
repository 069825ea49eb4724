import * as crypto from "node:crypto";
import { readdirSync, statSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { generate, generateFile } from "../../src/index.js";
import { readKey } from "../../src/input/keys/read-key.js";
import { writeSource } from "../../src/project/build.js";
import { fileHost } from "../../src/project/host.js";
import { scratch } from "../support/cli";
import { fileOf, numberIn, openssl, pem } from "../support/keys";
import { bothWays, checked, draft, prepare, run, tried } from "../support/modules";
import { ofBits, power, sample, toBytes } from "../support/oracles";

const keyJob = (job, content) => ({ job, keyFile: fileOf(content), embedSecret: true, method: "window" });
const raw = (key) => ({ key, padding: crypto.constants.RSA_NO_PADDING });

const rsa = crypto.generateKeyPairSync("rsa", { modulusLength: 2048 });
const JWK = rsa.privateKey.export({ format: "jwk" });
const N = numberIn(JWK, "n");

describe("rsa", () => {
  test.each([
    ["two primes", () => pem(rsa.privateKey)],
    [
      "three primes, e = 3 and an odd size",
      () =>
        openssl(
          "genpkey -algorithm RSA -pkeyopt rsa_keygen_bits:1031 -pkeyopt rsa_keygen_primes:3 -pkeyopt rsa_keygen_pubexp:3",
        ),
    ],
  ])("agrees with node:crypto both ways: %s", async (_, makeKey) => {
    const privateKey = crypto.createPrivateKey(makeKey());
    const publicKey = crypto.createPublicKey(privateKey);
    const n = numberIn(publicKey.export({ format: "jwk" }), "n");
    const length = Math.ceil(n.toString(2).length / 8);
    const jobs = { open: keyJob("rsa", pem(privateKey)), seal: keyJob("rsa", pem(publicKey)) };
    await tried(jobs);
    for (const module of await bothWays(jobs)) {
      for (const x of [0n, 1n, n - 1n, 0xffn, numberIn(JWK, "p"), ...sample(ofBits(1020), 2)].map((value) =>
        toBytes(value % n, length),
      )) {
        expect(module.openBytes(crypto.publicEncrypt(raw(publicKey), x))).toEqual(x);
        expect(module.sealBytes(crypto.privateEncrypt(raw(privateKey), x))).toEqual(x);
      }
      for (const f of [module.open, module.seal]) for (const x of [-1n, n]) expect(() => f(x)).toThrow(RangeError);
      expect(() => module.openBytes(new Uint8Array(length - 1))).toThrow(RangeError);
    }
  });

  test("blinds each call, and withholds a result with a faulty half", async () => {
    const { code } = await draft({ f: keyJob("rsa", pem(rsa.privateKey)) });
    const spy = vi.spyOn(globalThis.crypto, "getRandomValues");
    const { f } = run(code);
    expect([f(5n), f(5n)]).toEqual(Array(2).fill(power(5n, numberIn(JWK, "d"), N)));
    expect(spy).toHaveBeenCalledTimes(2);
    spy.mockRestore();
    expect(() => run(code.replace("fModP2(blinded)", "fModP2(blinded + 1n)")).f(5n)).toThrow(/failed its check/);
  });

  test.each(["d", "p", "n"])("refuses a key whose %s is off", async (member) => {
    const wrong = Buffer.from(toBytes(numberIn(JWK, member) + 2n, 256)).toString("base64url");
    await expect(generate(keyJob("rsa", JSON.stringify({ ...JWK, [member]: wrong })))).rejects.toThrow(/inconsistent/);
  });

  test.each([{ p: JWK.q, q: JWK.p }, { dp: JWK.dq }, { dq: JWK.dp }, { qi: JWK.dp }])(
    "reads a key whose CRT values are off, with a warning: %#",
    async (change) => {
      const [jobs, warnings] = [{ f: keyJob("rsa", JSON.stringify({ ...JWK, ...change })) }, []];
      const { text } = await writeSource(...(await prepare(jobs, (warning) => warnings.push(warning))));
      expect([run(text).f(5n), warnings]).toEqual([
        power(5n, numberIn(JWK, "d"), N),
        [expect.stringMatching(/CRT values/)],
      ]);
    },
  );
});

describe("dh", () => {
  const rawPublic = (key, length) => key.export({ type: "spki", format: "der" }).subarray(-length);
  const agreed = (privateKey, publicKey) => Uint8Array.from(crypto.diffieHellman({ privateKey, publicKey }));

  test.each([
    ["prime256v1", 32],
    ["secp256k1", 32],
    ["secp224r1", 28],
    ["prime192v1", 24],
    ["secp384r1", 48],
    ["secp521r1", 66],
    ["brainpoolP256r1", 32],
  ])("on %s", async (namedCurve, length) => {
    const [ours, theirs] = [0, 1].map(() => crypto.generateKeyPairSync("ec", { namedCurve }));
    const jobs = { f: { ...keyJob("dh", pem(ours.privateKey)), method: length === 32 ? "auto" : "window" } };
    if (length <= 28) await checked(jobs);
    const point = rawPublic(theirs.publicKey, 2 * length + 1);
    for (const module of await bothWays(jobs)) {
      expect(Object.keys(module)).toEqual(["default", "fBytes"]);
      expect(module.fBytes(point)).toEqual(agreed(theirs.privateKey, ours.publicKey));
      expect(module.fBytes(crypto.ECDH.convertKey(point, namedCurve, undefined, undefined, "compressed"))).toEqual(
        agreed(ours.privateKey, theirs.publicKey),
      );
      const bad = [
        Uint8Array.of(0),
        Uint8Array.of(5, ...point.subarray(1)),
        Uint8Array.of(...point.subarray(0, -1), point.at(-1) ^ 1),
        Uint8Array.of(2, ...Array(length).fill(255)),
      ];
      for (const peer of bad) expect(() => module.fBytes(peer)).toThrow(RangeError);
    }
  });

  test.each([
    ["x25519", 32],
    ["x448", 56],
  ])("on %s", async (type, length) => {
    const [ours, theirs] = [0, 1].map(() => crypto.generateKeyPairSync(type));
    const [{ fBytes }] = await bothWays({ f: keyJob("dh", pem(ours.privateKey)) });
    expect(fBytes(rawPublic(theirs.publicKey, length))).toEqual(agreed(theirs.privateKey, ours.publicKey));
    expect(() => fBytes(new Uint8Array(length))).toThrow(RangeError);
  });

  test.each(["DH -pkeyopt group:ffdhe2048", "DH -pkeyopt group:modp_1536", "DHX -pkeyopt group:dh_2048_224"])(
    "in %s",
    async (group) => {
      const folder = scratch({
        ours: openssl(`genpkey -algorithm ${group}`),
        theirs: openssl(`genpkey -algorithm ${group}`),
      });
      const jobs = { f: keyJob("dh", folder.read("ours")) };
      await tried(jobs);
      const { p, g, secret } = readKey({ keyFile: "theirs" }, fileHost(folder.root));
      folder.write("public", openssl("pkey -pubout", folder.read("ours")));
      const shared = openssl(
        `pkeyutl -derive -pkeyopt pad:1 -inkey ${folder.path("theirs")} -peerkey ${folder.path("public")}`,
      );
      const [{ f, fBytes }] = await bothWays(jobs);
      const y = power(g, secret, p);
      expect(fBytes(toBytes(y, shared.length))).toEqual(Uint8Array.from(shared));
      for (const bad of [-y, 0n, 1n, p - 1n, p, p + y, p - y]) expect(() => f(bad)).toThrow(RangeError);
    },
  );

  test("a shared secret that starts with a zero byte keeps its width", async () => {
    const ours = crypto.generateKeyPairSync("ec", { namedCurve: "prime256v1" });
    const [{ fBytes }] = await bothWays({ f: keyJob("dh", pem(ours.privateKey)) });
    const peer = crypto.createECDH("prime256v1");
    do peer.setPrivateKey(crypto.randomBytes(31));
    while (peer.computeSecret(rawPublic(ours.publicKey, 65))[0] !== 0);
    expect(fBytes(peer.getPublicKey())).toEqual(Uint8Array.from(peer.computeSecret(rawPublic(ours.publicKey, 65))));
  });
});

describe("key files", () => {
  const [secretPem, publicPem] = [pem(rsa.privateKey), pem(rsa.publicKey)];
  const locked = (type, format) =>
    rsa.privateKey.export({ type, format, cipher: "aes-128-cbc", passphrase: "open sesame" });
  const certificate = () => openssl(`req -x509 -new -subj /CN=test -key ${fileOf(secretPem)}`).toString();
  const read = (content, passphrase = "open sesame") =>
    readKey({ keyFile: fileOf(content) }, { ...fileHost("."), environment: () => passphrase ?? undefined });

  test("private keys as people have them", () => {
    const forms = [
      ...["pkcs1", "pkcs8"].flatMap((type) => ["pem", "der"].map((format) => rsa.privateKey.export({ type, format }))),
      ...[
        locked("pkcs1", "pem"),
        locked("pkcs8", "pem"),
        locked("pkcs8", "der"),
        locked("pkcs1", "pem").replaceAll("\n", "\\n"),
      ],
      ...[
        `// Ours.\n${JSON.stringify(JWK)}`,
        `/* Ours. */ ${JSON.stringify(JWK)}`,
        `The key:\n\n\`\`\`json\n${JSON.stringify(JWK)}\n\`\`\`\n`,
      ],
      ...[JSON.stringify(JWK), `\uFEFF${JSON.stringify({ keys: [JWK] })}`, JSON.stringify({ private_key: secretPem })],
      ...[
        secretPem.replaceAll("\n", "\r\n"),
        `\uFEFF${secretPem}`,
        Buffer.from(`\uFEFF${secretPem}`, "utf16le"),
        secretPem.replaceAll("\n", " "),
      ],
      ...[
        `Bag Attributes\n  name: x\n${secretPem}`,
        certificate() + secretPem,
        `KEY="${secretPem.replaceAll("\n", "\\n")}"`,
        secretPem.replace(/-----.*/g, ""),
      ],
    ];
    expect(forms.map((form) => read(form).secret.d)).toEqual(forms.map(() => numberIn(JWK, "d")));
  });

  test("public keys and certificates", () => {
    const forms = [
      ...["pkcs1", "spki"].flatMap((type) => ["pem", "der"].map((format) => rsa.publicKey.export({ type, format }))),
      ...[
        certificate(),
        new crypto.X509Certificate(certificate()).raw,
        JSON.stringify(rsa.publicKey.export({ format: "jwk" })),
      ],
    ];
    expect(forms.map((form) => read(form))).toMatchObject(forms.map(() => ({ kind: "rsa", n: N, e: 65_537n })));
  });

  test("anything else names its cause and the mend, and quotes nothing", () => {
    const body = secretPem.split("\n").slice(1, -2).join("\n");
    const cases = [
      [
        `-----BEGIN OPENSSH PRIVATE KEY-----\n${body}\n-----END OPENSSH PRIVATE KEY-----\n`.replace("MII", "b3B"),
        /ssh-keygen -p -m PKCS8/,
      ],
      ["ssh-rsa AAAAB3NzaC1yc2E user", /ssh-keygen -e -m PKCS8/],
      [openssl(`pkcs12 -export -nocerts -passout pass:x -inkey ${fileOf(secretPem)}`), /openssl pkcs12/],
      [openssl("genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048"), /parameters but no key/],
      [publicPem + secretPem.slice(0, 900), /damaged or cut short/],
      [secretPem + pem(crypto.generateKeyPairSync("x25519").privateKey), /several keys/],
      [JSON.stringify({ ...JWK, p: 5 }), /not a whole JWK/],
      [JSON.stringify(JWK).slice(0, 700), /not valid JSON/],
      ["", /empty/],
      ["hello, world", /not a PEM, DER or JWK/],
      [locked("pkcs8", "pem"), /passphrase in POWSMITH_PASSPHRASE is wrong/, "open barley"],
      [locked("pkcs8", "der"), /put its passphrase in POWSMITH_PASSPHRASE/, null],
    ];
    for (const [content, message, passphrase] of cases) {
      expect(() => read(content, passphrase)).toThrow(message);
      expect(() => read(content, passphrase)).not.toThrow(/[A-Za-z\d+]{24}|barley/);
    }
  });

  test("a key of the wrong kind is refused", async () => {
    await expect(generate(keyJob("dh", secretPem))).rejects.toThrow(/private RSA key, but Diffie-Hellman needs/);
    await expect(generate(keyJob("dh", pem(crypto.generateKeyPairSync("x25519").publicKey)))).rejects.toThrow(
      /public x25519 key/,
    );
    await expect(generate(keyJob("rsa", pem(crypto.generateKeyPairSync("ed25519").privateKey)))).rejects.toThrow(
      /not an RSA key/,
    );
    for (const keyFile of [secretPem, secretPem.split("\n")[1], JSON.stringify(JWK)]) {
      await expect(generate({ job: "rsa", keyFile })).rejects.toThrow(
        /^cannot read the key file; give its path, not the key itself$/,
      );
    }
  });
});

test("a private key reaches its own file, with consent, and nothing else", async () => {
  const folder = scratch({ "key.pem": pem(rsa.privateKey) });
  const refused = await folder.cli("rsa", "key.pem", "-o", "rsa.js");
  expect([refused.status, readdirSync(folder.root)]).toEqual([2, ["key.pem"]]);
  expect(refused.stderr).toMatch(/--embed-secret/);

  const written = await folder.cli("rsa", "key.pem", "--embed-secret", "--effort", "fast", "-o", "rsa.js");
  expect(statSync(folder.path("rsa.js")).mode & 0o777).toBe(0o600);
  const [header] = folder.read("rsa.js").split("\n\n");
  expect(header).toMatch(/SECRET/);
  const elsewhere = [
    refused.stdout,
    refused.stderr,
    written.stdout,
    written.stderr,
    header,
    folder.read("rsa.d.ts"),
  ].join("\n");
  for (const member of ["d", "p", "q", "dp", "dq", "qi"]) {
    const value = numberIn(JWK, member);
    for (const text of [value.toString(), value.toString(16), JWK[member]])
      expect(elsewhere).not.toContain(text.slice(2, 14));
  }
  expect(elsewhere).not.toMatch(/\d+ squarings/);

  const onProgress = vi.fn();
  await generateFile(
    { job: "pow", exponent: 0xdeadbeefcafen, modulus: 1009, embedSecret: true },
    folder.path("pow.ts"),
    { onProgress },
  );
  expect(onProgress).not.toHaveBeenCalled();
});
