import { signal } from "@preact/signals";
import type Katex from "katex";
import { useLayoutEffect, useRef } from "preact/hooks";

/** KaTeX is half of the page's script, so it is loaded once the picture is moving. */
const typesetter = signal<typeof Katex | null>(null);

export async function loadTypesetter(): Promise<void> {
  typesetter.value = (await import("katex")).default;
}

const rendered = new Map<string, HTMLElement>();

/** Splits a list of equations at its outer commas, so that a line breaks between them before it breaks inside one. */
function clauses(tex: string): string[] {
  const parts = [""];
  let depth = 0;
  for (const piece of tex.split(/(,\\ |\\begin|\\end|[(){}])/)) {
    depth += Number(["(", "{", "\\begin"].includes(piece)) - Number([")", "}", "\\end"].includes(piece));
    parts[parts.length - 1] += piece === ",\\ " ? ",\\allowbreak\\ " : piece;
    if (piece === ",\\ " && depth === 0) parts.push("");
  }
  return parts;
}

function typeset(katex: typeof Katex, tex: string): Node {
  let element = rendered.get(tex);
  if (!element) {
    element = document.createElement("span");
    // KaTeX builds nodes, never markup, and without trust it refuses links and raw HTML.
    const options = { trust: false, strict: false, maxSize: 10, maxExpand: 300 };
    try {
      katex.render(tex, element, options);
    } catch {
      element.textContent = tex;
    }
    if (rendered.size > 500) rendered.clear();
    rendered.set(tex, element);
  }
  return element.cloneNode(true);
}

export function TeX({ tex }: { tex: string }) {
  const host = useRef<HTMLSpanElement>(null);
  const katex = typesetter.value;
  useLayoutEffect(() => {
    if (katex) host.current?.replaceChildren(...clauses(tex).map((clause) => typeset(katex, clause)));
  }, [tex, katex]);
  return <span class="tex" ref={host} />;
}
