// Which kind of file a problem's text is. The server tells them apart by their content; the name is for other programs.
import { download } from "../ui/download";

export const isQps = (text: string) => /^ROWS[ \t]*$/im.test(text) && /^COLUMNS[ \t]*$/im.test(text);

/** A method has a step, and no problem has. */
export const isMethod = (text: string) => text.length < 200_000 && /^["']?step["']?\s*:|"step"\s*:/im.test(text);

export const extensionOf = (text: string) => (isQps(text) ? "qps" : "yaml");

export function saveFile(title: string, text: string): void {
  download(title, extensionOf(text), new Blob([text], { type: isQps(text) ? "text/plain" : "application/yaml" }));
}
