// Matches a name as a user has typed it, and suggests a known one.

/** Names match in any letter case and with any separators: P-256 is p256. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, "");
}

/** A sentence that offers the nearest known name, or nothing if none is near. */
export function suggest(name: string, known: readonly string[]): string | undefined {
  const typed = foldName(name.slice(0, 64));
  let nearest: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const folded = foldName(candidate);
    const distance =
      Math.min(typed.length, folded.length) > 2 && (folded.startsWith(typed) || typed.startsWith(folded))
        ? 1
        : editDistance(typed, folded);
    if (distance < least) [nearest, least] = [candidate, distance];
  }
  return nearest && `did you mean "${nearest}"?`;
}

/**
 * The known name that this is a slip of the fingers for: two neighbours swapped, or a letter dropped or doubled. Curves
 * whose names differ in any other way, as secp256k1 and secp224k1 do, are other curves.
 */
export function suggestSlip(name: string, known: readonly string[]): string | undefined {
  const typed = foldName(name);
  const slipsOf = (word: string): string[] =>
    [...word].flatMap((letter, i) => {
      const before = word.slice(0, i);
      const after = word.slice(i + 1);
      const swapped = before + after.slice(0, 1) + letter + after.slice(1);
      return i === 0 || /\d/.test(letter) ? swapped : [swapped, before + after, before + letter + letter + after];
    });
  // A swap that gives a power of two names a size, as in P-512.
  return /512$/.test(typed) ? undefined : known.find((candidate) => slipsOf(foldName(candidate)).includes(typed));
}

export function suggestOrList(name: string, known: readonly string[]): string {
  return suggest(name, known) ?? `choose from ${known.join(", ")}`;
}

/** Insertions, deletions, changes and swaps of neighbours. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= from.length; i++) {
    rows[i] = [i];
    for (let j = 1; j <= to.length; j++) {
      const changed = rows[i - 1][j - 1] + Number(from[i - 1] !== to[j - 1]);
      const swapped = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      rows[i][j] = Math.min(
        changed,
        rows[i - 1][j] + 1,
        rows[i][j - 1] + 1,
        swapped ? rows[i - 2][j - 2] + 1 : changed,
      );
    }
  }
  return rows[from.length][to.length];
}
