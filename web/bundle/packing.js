// Bytes as text that can stand in a page. It has seven bits to a character, where Base64 has six.

/** A page would change NUL and the line ends, and `<` could end the script. They move above ASCII. */
const UNSAFE = new Set([0, 10, 13, 60]);

/** @param {Uint8Array} bytes */
export function toText(bytes) {
  const characters = /** @type {string[]} */ ([]);
  const add = (/** @type {number} */ code) => characters.push(String.fromCharCode(UNSAFE.has(code) ? code + 256 : code));
  let [bits, count] = [0, 0];
  for (const byte of bytes) {
    [bits, count] = [(bits << 8) | byte, count + 8];
    for (; count >= 7; count -= 7) add((bits >> (count - 7)) & 127);
  }
  if (count > 0) add((bits << (7 - count)) & 127);
  return characters.join("");
}

/** @param {string} text */
export function toBytes(text) {
  const bytes = new Uint8Array(Math.floor((text.length * 7) / 8));
  for (let index = 0, filled = 0, bits = 0, count = 0; index < text.length; index++) {
    bits = (bits << 7) | (text.charCodeAt(index) & 127);
    count += 7;
    if (count >= 8) {
      count -= 8;
      bytes[filled++] = bits >> count;
    }
  }
  return bytes;
}
