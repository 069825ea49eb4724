// What to tell someone whose file holds no key that can be read. Nothing of the file is quoted: it may be a secret.

export const PARAMETERS_ADVICE: string =
  "it holds parameters but no key; make one with: openssl genpkey -paramfile FILE -out key.pem";

const KNOWN_TEXTS: readonly (readonly [RegExp, string])[] = [
  [
    /BEGIN OPENSSH PRIVATE KEY/,
    "it is an OpenSSH private key; unless it is Ed25519, which only signs, convert a copy with: ssh-keygen -p -m PKCS8 -f COPY",
  ],
  [
    /(^|\s)(ssh-(rsa|ed25519|dss)|ecdsa-sha2-\w+) AAAA/,
    "it is an OpenSSH public key; if it is RSA, convert it with: ssh-keygen -e -m PKCS8 -f FILE > public.pem",
  ],
  [
    /BEGIN SSH2 PUBLIC KEY/,
    "it is an SSH2 public key; convert it with: ssh-keygen -i -f FILE > key.pub && ssh-keygen -e -m PKCS8 -f key.pub > public.pem",
  ],
  [/PuTTY-User-Key-File/, "it is a PuTTY key; convert it with: puttygen FILE -O private-openssh -o key.pem"],
  [
    /BEGIN PGP /,
    "it is an OpenPGP key; for its public part, run gpg --export-ssh-key ID > key.pub && ssh-keygen -e -m PKCS8 -f key.pub",
  ],
  [/^(?!.*PRIVATE KEY).*BEGIN (X9\.42 )?(DH|EC|DSA|SM2) PARAMETERS-----/s, PARAMETERS_ADVICE],
  [
    /BEGIN (NEW )?CERTIFICATE REQUEST/,
    "it is a certificate request; get its key with: openssl req -in FILE -pubkey -noout > public.pem",
  ],
  [/BEGIN PKCS7/, "it is a PKCS#7 bundle; convert it with: openssl pkcs7 -in FILE -print_certs > certificates.pem"],
  [
    /-----BEGIN /,
    "its PEM block is damaged or cut short; see what OpenSSL makes of it with: openssl pkey -in FILE -noout",
  ],
  [
    /^[ \t]*(?:RSA |DH |X25519 |X448 )?(?:Private|Public)-Key:|^Certificate:/m,
    "it is OpenSSL's description of a key, from -text -noout; give the PEM or DER file that it describes",
  ],
  [/^\s*$/, "it is empty"],
];

/** A PKCS#12 file is a sequence that starts with the version 3. */
function isPkcs12(bytes: Uint8Array): boolean {
  return /^30(80|81..|82....|83......)020103/.test(Buffer.from(bytes.subarray(0, 10)).toString("hex"));
}

export function adviceFor(bytes: Uint8Array, text: string): string {
  if (isPkcs12(bytes)) return "it is a PKCS#12 bundle; convert it with: openssl pkcs12 -in FILE -nocerts -out key.pem";
  const known = KNOWN_TEXTS.find(([pattern]) => pattern.test(text));
  return (
    known?.[1] ??
    "it is not a PEM, DER or JWK key or certificate; if OpenSSL reads it, convert it with: openssl pkey -in FILE -out key.pem"
  );
}
