// Opening files by picker or by drop.
import { notice } from "../state/state";
import { openText } from "./draft";
import { isMethod } from "./format";
import { openMethod } from "./methodDraft";
import { gatherNetwork, isTntp } from "./network";

const MAX_BYTES = 32 << 20;

// The rules and the warnings are those of internal/document/text.go.
const legacyWarning = (line: number) =>
  `Line ${line} is not UTF-8, so the file was read as Windows-1252. If its text looks wrong, save it as UTF-8.`;
const strayWarning = (line: number) =>
  `Line ${line} has a byte that is not UTF-8. Such bytes were read as Windows-1252, and the rest as UTF-8.`;

const LINE_END = /\r{0,2}\n|\r/g;

type Decoded = { text: string; warning?: string };

function utf32(bytes: Uint8Array, little: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return Array.from({ length: bytes.length >> 2 }, (_, i) => {
    const point = view.getUint32(4 * i, little);
    return String.fromCodePoint(point > 0x10ffff ? 0xfffd : point);
  }).join("");
}

/** Finds UTF-16 and UTF-32 by the byte-order mark, then by zero bytes. */
function wideText(bytes: Uint8Array): string | undefined {
  const starts = (...mark: number[]) => mark.every((byte, i) => bytes[i] === byte);
  const [first, second = first] = bytes;
  if (starts(0xff, 0xfe, 0, 0) || starts(0, 0, 0xfe, 0xff)) return utf32(bytes, first !== 0);
  if (starts(0xff, 0xfe) || (first !== 0 && second === 0)) return new TextDecoder("utf-16le").decode(bytes);
  if (starts(0xfe, 0xff) || (first === 0 && second !== 0)) return new TextDecoder("utf-16be").decode(bytes);
}

/** The length of the UTF-8 character that starts here, or 0 if none does. */
function characterLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  const length = lead < 0xc2 || lead > 0xf4 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  const lowest = lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80;
  const highest = lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf;
  for (let i = 2; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 0;
  return bytes[at + 1] >= lowest && bytes[at + 1] <= highest ? length : 0;
}

function surveyUtf8(bytes: Uint8Array): { strays: number[]; mostlyUtf8: boolean } {
  const strays: number[] = [];
  let characters = 0;
  let [characterInLine, strayInLine, soundLine] = [false, false, false];
  for (let at = 0; at < bytes.length; ) {
    const [byte, length] = [bytes[at], characterLength(bytes, at)];
    if (length > 1) [characters, characterInLine] = [characters + 1, true];
    if (length === 0) {
      strays.push(at);
      strayInLine = true;
    }
    at += length || 1;
    if (byte === 10 || byte === 13 || at === bytes.length) {
      soundLine ||= characterInLine && !strayInLine;
      characterInLine = strayInLine = false;
    }
  }
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  return { strays, mostlyUtf8: marked || characters >= strays.length || soundLine };
}

/** Decodes UTF-8, the stray bytes of a file that is mostly UTF-8 as Windows-1252, and any other file wholly so. */
function narrowText(bytes: Uint8Array): Decoded {
  const [utf8, legacy] = [new TextDecoder(), new TextDecoder("windows-1252")];
  const whole = utf8.decode(bytes);
  if (!whole.includes("\ufffd")) return { text: whole };
  const { strays, mostlyUtf8 } = surveyUtf8(bytes);
  if (strays.length === 0) return { text: whole };
  const line = utf8.decode(bytes.subarray(0, strays[0])).split(LINE_END).length;
  // Browsers make control characters of the five bytes that Windows-1252 leaves undefined, and YAML refuses those.
  const windows1252 = (part: Uint8Array) => legacy.decode(part).replace(/[\u0080-\u009f]/g, "\ufffd");
  if (!mostlyUtf8) return { text: windows1252(bytes), warning: legacyWarning(line) };
  const parts = strays.map(
    (at, i) => windows1252(bytes.subarray(at, at + 1)) + utf8.decode(bytes.subarray(at + 1, strays[i + 1])),
  );
  return { text: utf8.decode(bytes.subarray(0, strays[0])) + parts.join(""), warning: strayWarning(line) };
}

function decode(bytes: Uint8Array): Decoded {
  const wide = wideText(bytes);
  const { text, warning }: Decoded = wide === undefined ? narrowText(bytes) : { text: wide };
  if (text.includes("\0")) throw new Error("this is not a text file");
  const visible = text
    .replace(LINE_END, "\n")
    .replace(/[\ufeff\u200b]/g, "")
    .replaceAll("\x1a", "");
  return { text: visible.replace(/[\u00a0\u202f]/g, " "), warning };
}

async function read(file: File): Promise<string> {
  if (file.size > MAX_BYTES) throw new Error(`the file is larger than the limit of ${MAX_BYTES >> 20} MB`);
  const { text, warning } = decode(new Uint8Array(await file.arrayBuffer()));
  if (warning) notice.value = `${file.name}: ${warning}`;
  return text;
}

async function openNetwork(files: File[]): Promise<void> {
  const parts = files.filter(({ name }) => isTntp(name)).map(async (file) => ({ name: file.name, text: await read(file) }));
  await openText(gatherNetwork(await Promise.all(parts)), false);
}

async function openOne(file: File): Promise<void> {
  const text = await read(file);
  await (isMethod(text) ? openMethod(file.name.replace(/\.[^.]*$/, ""), text) : openText(text, true));
}

export async function openFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  notice.value = "";
  try {
    if (files.some(({ name }) => isTntp(name))) await openNetwork(files);
    else await openOne(files[0]);
  } catch (error) {
    notice.value = `${files[0].name}: ${error instanceof Error ? error.message.replace(/^line 1, roads: /, "") : error}`;
  }
}

export function pickFiles(): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => openFiles([...(input.files ?? [])]);
  input.click();
}
