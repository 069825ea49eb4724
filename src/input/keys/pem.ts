export interface PemBlock {
  readonly label: string;
  /** The block as OpenSSL would write it. */
  readonly text: string;
  readonly der: Buffer;
  readonly isEncrypted: boolean;
  /** The name of the JSON member whose text it starts. */
  readonly member: string | undefined;
}

/** Finds blocks among other text, also where their line breaks became escapes or spaces on the way. */
export function findPemBlocks(text: string): PemBlock[] {
  const unescaped = text.replace(/\\{1,4}[rn]/g, "\n").replaceAll("\\/", "/");
  const pieces = unescaped.split("-----BEGIN ");
  return pieces.slice(1).flatMap((piece, before) => {
    const label = /^([A-Z\d .]{1,40})-----/.exec(piece)?.[1];
    const end = piece.indexOf(`-----END ${label}-----`);
    if (label === undefined || end < 0) return [];
    const body = piece.slice(label.length + 5, end);
    const cipher = /DEK-Info: {0,4}([\w-]{1,40},[\da-f]{1,64})/i.exec(body);
    const headers = cipher ? `Proc-Type: 4,ENCRYPTED\nDEK-Info: ${cipher[1]}\n\n` : "";
    const base64 = body.slice(cipher ? cipher.index + cipher[0].length : 0).replace(/[^A-Za-z\d+/=]/g, "");
    return {
      label,
      text: `-----BEGIN ${label}-----\n${headers}${base64.replace(/.{1,64}/g, "$&\n")}-----END ${label}-----\n`,
      der: Buffer.from(base64, "base64"),
      member: /"([^"\n]{1,200})"\s*:\s*"\s*$/.exec(pieces[before].slice(-300))?.[1],
      isEncrypted: cipher !== null || label.startsWith("ENCRYPTED"),
    };
  });
}
