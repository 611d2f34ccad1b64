import { decompress } from "fzstd";

/** Undoes Ascii85, in which v to z stand for <, \, ", > and &, and then Zstandard. */
export function unpack(text: string): Uint8Array<ArrayBuffer> {
  const digits = Uint8Array.from({ length: 128 }, (_, code) => ([60, 92, 34, 62, 38][code - 118] ?? code) - 33);
  const bytes = new DataView(new ArrayBuffer(4 * Math.ceil(text.length / 5)));
  for (let i = 0; i < text.length; i += 5) {
    let word = 0;
    for (let j = i; j < i + 5; j++) word = 85 * word + (j < text.length ? digits[text.charCodeAt(j)] : 84);
    bytes.setUint32((4 * i) / 5, word);
  }
  return decompress(new Uint8Array(bytes.buffer, 0, Math.floor((4 * text.length) / 5))) as Uint8Array<ArrayBuffer>;
}

export const unpackText = (text: string) => new TextDecoder().decode(unpack(text));
