/** Which byte of each UTF-16 unit is zero in mostly ASCII text, if the bytes look like that. */
function sniffUtf16(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 256);
  const zeros = [0, 0];
  head.forEach((byte, index) => byte === 0 && zeros[index % 2]++);
  if (zeros[1] > head.length / 4 && zeros[0] === 0) return "utf-16le";
  if (zeros[0] > head.length / 4 && zeros[1] === 0) return "utf-16be";
  return undefined;
}

/**
 * The text of a UTF-8 or UTF-16 file, or nothing for a binary one. Bytes of another encoding become
 * U+FFFD: harmless in a comment, and reported by the lexer anywhere else.
 */
export function decode(bytes: Uint8Array): string | undefined {
  const text = new TextDecoder(sniffUtf16(bytes) ?? "utf-8").decode(bytes);
  return text.includes("\0") ? undefined : text;
}
