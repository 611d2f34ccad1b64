// Opening files by picker or by drop.
import { notice } from "../state/state";
import { openText } from "./draft";

const MAX_BYTES = 32 << 20;

/** Decodes as the command line does: by byte-order mark or zero bytes, then UTF-8, then Windows-1252. */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const little = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const big = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  let text: string;
  try {
    text = new TextDecoder(little ? "utf-16le" : big ? "utf-16be" : "utf-8", { fatal: true }).decode(bytes);
  } catch {
    text = new TextDecoder("windows-1252").decode(bytes);
  }
  if (text.includes("\0")) throw new Error("this is not a text file in UTF-8, UTF-16 or Windows-1252");
  return text.replace(/\r+\n?/g, (breaks) => (breaks.endsWith("\n") ? "\n" : "\n".repeat(breaks.length))).replace(/\u00a0/g, " ");
}

async function read(file: File): Promise<string> {
  if (file.size > MAX_BYTES) throw new Error(`the file is larger than the limit of ${MAX_BYTES >> 20} MB`);
  return decode(new Uint8Array(await file.arrayBuffer()));
}

/** A network's files may be dropped one at a time, so they are gathered here. */
let gathered = { name: "", parts: {} as Record<string, string> };

async function openNetwork(files: File[]): Promise<void> {
  for (const file of files) {
    const [, name, role] = /^(.*)_(net|trips|node)s?\.tntp/i.exec(file.name) ?? [];
    if (!role) continue;
    if (name.toLowerCase() !== gathered.name.toLowerCase()) gathered = { name, parts: {} };
    gathered.parts[role.toLowerCase()] = await read(file);
  }
  const { net, trips, node: nodes } = gathered.parts;
  const missing = net === undefined ? "net" : trips === undefined ? "trips" : "";
  if (missing) throw new Error(`a network also needs ${gathered.name || "NAME"}_${missing}.tntp; open or drop that too`);
  await openText(JSON.stringify({ format: 1, title: gathered.name, roads: { net, trips, nodes } }), false);
}

async function openFiles(files: File[]): Promise<void> {
  if (files.length === 0) return;
  notice.value = "";
  try {
    if (files.some(({ name }) => /\.tntp/i.test(name))) await openNetwork(files);
    else await openText(await read(files[0]), true);
  } catch (error) {
    notice.value = `${files[0].name}: ${error instanceof Error ? error.message.replace(/^line 1, roads: /, "") : error}`;
  }
}

export function pickFiles(): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  input.onchange = () => openFiles([...(input.files ?? [])]);
  input.click();
}

export function listenForDrops(): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    openFiles([...(event.dataTransfer?.files ?? [])]);
  });
}
