/** Decodes UTF-8 or UTF-16, with or without a byte-order mark, and gives every line ending as "\n". */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/^\uFEFF+/, "")
    .replace(/\r+(\n)?/g, (run, feed?: string) => feed ?? "\n".repeat(run.length));
}

/** Without a mark, the zero byte beside an ASCII character gives UTF-16 away. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return "utf-8";
}

/** Names a place in a text, for an error message. */
export function describePosition(text: string, offset: number): string {
  const lines = text.slice(0, offset).split("\n");
  const column = `column ${lines[lines.length - 1].length + 1}`;
  return text.trimEnd().includes("\n") ? `line ${lines.length}, ${column}` : column;
}
