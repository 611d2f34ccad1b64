import { TeX } from "./TeX";

/** Sets $math$, **bold** and *italic*. Everything else stays text, so a lesson cannot inject markup. */
export function Inline({ text }: { text: string }) {
  return (
    <>
      {text.split(/(\\\$|\$[^$]+\$|\*\*[^*]+\*\*|\*[^*\s$][^*$]*\*)/).map((piece, i) => {
        if (i % 2 === 0) return piece;
        if (piece === "\\$") return "$";
        if (piece.startsWith("$"))
          return (
            <span key={i} class="unbroken">
              <TeX tex={piece.slice(1, -1)} />
            </span>
          );
        return piece.startsWith("**") ? <strong key={i}>{piece.slice(2, -2)}</strong> : <em key={i}>{piece.slice(1, -1)}</em>;
      })}
    </>
  );
}

export function Prose({ text }: { text: string }) {
  return (
    <>
      {text.split(/\n\s*\n/).map((paragraph, i) => (
        <p key={i} class={/^\$[^$]+\$$/.test(paragraph.trim()) ? "display" : ""}>
          <Inline text={paragraph} />
        </p>
      ))}
    </>
  );
}
