// Vectors and matrices as people type or paste them. A cell that is not a plain number stays text, for the server to judge.

export type Entry = number | string;

export function entry(text: string): Entry {
  const trimmed = text.trim();
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(trimmed) && Number.isFinite(Number(trimmed)) ? Number(trimmed) : trimmed;
}

/** Splits at a separator, except inside brackets, as in max(1, 2). */
function splitOutside(text: string, separator: RegExp): string[] {
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (depth === 0 && separator.test(character)) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts;
}

function cells(row: string): Entry[] {
  // In a spreadsheet's row a comma is part of a number, and an empty cell is a zero.
  if (/[\t;]/.test(row)) return row.split(/[\t;]/).map((cell) => (cell.trim() === "" ? 0 : entry(cell)));
  const byComma = splitOutside(row, /,/).filter((cell) => cell.trim() !== "");
  return byComma.flatMap((cell) => {
    const words = splitOutside(cell.trim(), /\s/).filter(Boolean);
    // "1 -2" is two numbers, and "a - 2" one formula.
    return words.some((word) => /^[*/^]|[-+*/^]$/.test(word)) ? entry(cell) : words.map(entry);
  });
}

/** Reads rows from a spreadsheet, a MATLAB literal or display, or a NumPy array or its print. */
export function parseMatrix(typed: string): Entry[][] {
  let text = typed
    .replace(/\r/g, "")
    .replace(/^\s*\w+\s*=/, "")
    .replace(/\.\.\. *\n/g, " ");
  text = /^\s*[\w.]*(?:array|matrix)\((.*?)(?:,\s*dtype=[^)]*)?\)\s*$/s.exec(text)?.[1] ?? text;
  // MATLAB prints a common factor above the rows.
  const [factorLine = "", factor] = /^\s*(1\.0e[+-]\d+) \*\n/.exec(text) ?? [];
  text = text.slice(factorLine.length);
  let rows: string[];
  if (/\[\s*\[/.test(text)) rows = [...text.matchAll(/\[([^[\]]*)\]/g)].map((match) => match[1].replace(/\s+/g, " "));
  else if (text.includes("[")) rows = text.replace(/[[\]]/g, "").replace(/\t/g, " ").split(/[;\n]/);
  else rows = text.trim().includes("\n") ? text.split("\n").map((row) => row.replace(/;\s*$/, "")) : text.split(";");
  const scaled = (cell: Entry) => (factor && typeof cell === "number" ? Number((cell * Number(factor)).toPrecision(15)) : cell);
  return rows.filter((row) => row.trim() !== "").map((row) => cells(row).map(scaled));
}

/** One number stands for every entry; a row or a column is a list. */
export function parseVector(typed: string): Entry | Entry[] {
  const entries = parseMatrix(typed).flat();
  return entries.length === 1 ? entries[0] : entries;
}
