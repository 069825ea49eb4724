export const LINE_WIDTH: number = 120;

/** Breaks a text into lines that each start with `prefix`. A single long word, such as a number, stays whole. */
export function fillComment(text: string, prefix: string): string {
  const lines = [prefix];
  for (const word of text.split(" ")) {
    const last = lines[lines.length - 1];
    if (last !== prefix && last.length + 1 + word.length > LINE_WIDTH) lines.push(prefix);
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines.join("\n");
}
