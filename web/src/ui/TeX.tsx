import katex from "katex";
import { useLayoutEffect, useRef } from "preact/hooks";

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

function typeset(tex: string): Node {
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
  useLayoutEffect(() => host.current?.replaceChildren(...clauses(tex).map(typeset)), [tex]);
  return <span class="tex" ref={host} />;
}
