// The draft as a YAML tree. Edits go through the tree, so that the user's comments and layout survive them.
import { computed } from "@preact/signals";
import { type Document, isCollection, isMap, isScalar, isSeq, parseDocument, visit } from "yaml";
import { edit, text } from "./draft";

export type Path = (string | number)[];

/** Past this the form would be too slow and too long to help. */
const LARGEST_FORM = 100_000;

function parse(source: string): Document | null {
  const tree = source.length <= LARGEST_FORM ? parseDocument(source) : null;
  return tree && tree.errors.length === 0 && isMap(tree.contents) ? tree : null;
}

export const tree = computed(() => parse(text.value ?? ""));

/** Keys are matched in any letter case, as the server does. */
function spelled(doc: Document, path: Path): Path {
  return path.reduce<Path>((sofar, key) => {
    const parent = doc.getIn(sofar, true);
    const match = isMap(parent) && parent.items.find((pair) => String(pair.key).toLowerCase() === String(key).toLowerCase());
    const written = match && (isScalar(match.key) ? match.key.value : match.key);
    return sofar.concat(typeof written === "string" || typeof written === "number" ? written : key);
  }, []);
}

function valueIn(doc: Document | null, path: Path): unknown {
  const node = doc?.getIn(spelled(doc, path), true);
  try {
    return doc && (isCollection(node) || isScalar(node)) ? node.toJS(doc) : undefined;
  } catch {
    return undefined; // too many aliases; the server says so
  }
}

export const valueAt = (path: Path) => valueIn(tree.value, path);

export function listAt(path: Path): unknown[] {
  const value = valueAt(path);
  return Array.isArray(value) ? value : value == null ? [] : [value];
}

/** Returns the type of a set or a term, which may be written bare. */
export const typeAt = (path: Path) => String(valueAt([...path, "type"]) ?? valueAt(path)).toLowerCase();

export type Change = [path: Path, value: unknown];

/** Makes sure that the way to a path is made of collections. A lone item becomes a list, and a set's bare name its type. */
function pave(doc: Document, path: Path): void {
  for (let depth = 1; depth < path.length; depth++) {
    const at = spelled(doc, path.slice(0, depth));
    if (!doc.hasIn(at) || isCollection(doc.getIn(at, true))) continue;
    const old = doc.getIn(at) ?? undefined;
    const wrapped =
      typeof path[depth] === "number"
        ? old === undefined
          ? []
          : [old]
        : { [path[depth - 1] === "set" || path[depth - 1] === "term" ? "type" : "value"]: old };
    doc.setIn(at, doc.createNode(wrapped, { flow: true }));
  }
}

/** Applies changes to the draft, or to an earlier text of it. An undefined value removes its key or item. */
export function change(changes: Change[], group: string, base = text.peek() ?? ""): void {
  const doc = parse(base);
  if (!doc) return;
  for (const [path, value] of changes) {
    pave(doc, path);
    const at = spelled(doc, path);
    if (value === undefined) {
      if (doc.hasIn(at)) doc.deleteIn(at);
      continue;
    }
    const node = doc.createNode(value);
    const inline = (collection: { flow?: boolean }) => Object.assign(collection, { flow: true });
    if (path[0] !== "blocks" || path.length > 2)
      visit(node, { Seq: (_, seq) => void inline(seq), Map: (_, map) => void inline(map) });
    doc.setIn(at, isScalar(node) ? value : node);
    const parent = doc.getIn(at.slice(0, -1), true);
    if (isSeq(parent) && path.length === 2) parent.flow = false;
  }
  edit(doc.toString({ lineWidth: 0, flowCollectionPadding: false }), group);
}

/** Writes a path as the server names it in an error. */
export function fieldName(path: Path): string {
  return path
    .map((key) => (typeof key === "number" ? `[${key + 1}]` : `.${key.toLowerCase()}`))
    .join("")
    .slice(1);
}
