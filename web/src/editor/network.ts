// A network's TNTP files, which may be dropped together or one at a time.

/** The pattern is that of internal/library/tntp_names.go. */
const NAME = /^(.*)[_-](net|trip|node)(?:work|s)?([_. -].*?)??\.tntp(?:\.txt)?$/i;

export const isTntp = (name: string) => /\.tntp/i.test(name);

/** For a file whose name does not say. Files of flows and the like have no role. */
function roleOf(text: string): string | undefined {
  if (/^\s*origin\s*\d/im.test(text)) return "trip";
  if (/<NUMBER OF LINKS>/i.test(text) && !/^[~\s]*(from|tail)\s+(to|head)\s+:?\s*volume/im.test(text)) return "net";
}

let gathered = { name: "", parts: {} as Record<string, string> };

/** Returns the network as a problem file, or throws what it still lacks. */
export function gatherNetwork(files: { name: string; text: string }[]): string {
  const parts: Record<string, string> = {};
  let [title, named] = ["", false];
  for (const { name, text } of files) {
    const [, network, word] = NAME.exec(name) ?? [];
    const role = word?.toLowerCase() ?? (/flow/i.test(name) ? undefined : roleOf(text));
    if (!role) continue;
    if (role === "trip" && role in parts) throw new Error("drop only one of the network's trips files");
    parts[role] = text;
    if (role === "net" || !title) [title, named] = [network ?? name.replace(/\.tntp.*/i, ""), network !== undefined];
  }
  const awaited = (gathered.parts.net === undefined) !== (gathered.parts.trip === undefined);
  const completes = awaited && !named && !Object.keys(parts).some((role) => role in gathered.parts);
  if (title && !completes && title.toLowerCase() !== gathered.name.toLowerCase()) gathered = { name: title, parts: {} };
  const { net, trip: trips, node: nodes } = Object.assign(gathered.parts, parts);
  const missing = net === undefined ? "net" : trips === undefined ? "trips" : "";
  if (missing) throw new Error(`a network also needs ${gathered.name || "NAME"}_${missing}.tntp; open or drop that too`);
  return JSON.stringify({ format: 1, title: gathered.name, roads: { net, trips, nodes } });
}
