import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { saveFile } from "../editor/format";
import { catalog } from "../net/catalog";
import { ask } from "../net/job";
import { packed } from "../net/packed";
import { pageAddress } from "../net/pageAddress";
import { closeSheet } from "../panels/sheet";
import { activeSpec } from "../state/actions";
import { LONGEST_LINK } from "../state/address";
import { toFragment } from "../state/link";
import { methodFile, scene } from "../state/problem";
import { publicAddresses } from "../state/room";
import { activeMethod } from "../state/runs";
import { type State, state } from "../state/state";
import { Dialog } from "../ui/controls";
import { solveCommand } from "./command";
import { exactState } from "./exactState";

function Copyable({ label, text, button }: { label: string; text: string; button: string }) {
  const field = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState("");
  useEffect(() => setOutcome(""), [text]);
  const copy = async () => {
    field.current?.select();
    // Over plain http there is no clipboard API, but the older command still works.
    const copied =
      document.execCommand("copy") ||
      (await navigator.clipboard?.writeText(text).then(
        () => true,
        () => false,
      ));
    setOutcome(copied ? "Copied." : "It is selected; copy it with the keyboard.");
  };
  return (
    <div class="row copyable">
      <input
        ref={field}
        type="text"
        readOnly
        aria-label={label}
        value={text}
        onFocus={({ currentTarget }) => currentTarget.select()}
      />
      <button type="button" onClick={copy}>
        {button}
      </button>
      <span class="muted" role="status">
        {outcome}
      </span>
    </div>
  );
}

const PANELS = {
  methods: "method menu",
  printed: "as printed",
  chart: "residual chart",
  step: "equations",
  guarantee: "guarantee",
  race: "race",
  map: "map",
  tools: "view tools",
};

function Embed({ linkTo }: { linkTo(changes: Partial<State>): string }) {
  const params = activeMethod.value?.params.map(({ name, symbol }) => [name, symbol]) ?? [];
  const sliders = scene.value?.sliders.map(({ name }) => [`problem.${name}`, name]) ?? [];
  const [chosen, setChosen] = useState([...params.slice(0, 2), ...sliders].map(([name]) => name));
  const toggle = (name: string) =>
    setChosen(chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name]);
  const link = linkTo({ embed: ["scene", ...chosen], editing: false, editedMethod: "" });
  return (
    <section class="exports">
      <h3>Embed in a slide or a course page</h3>
      <fieldset class="row group" aria-label="Controls to show">
        {[...params, ...sliders, ...Object.entries(PANELS)].map(([name, label]) => (
          <label key={name} class="check">
            <input type="checkbox" checked={chosen.includes(name)} onChange={() => toggle(name)} />
            {label}
          </label>
        ))}
      </fieldset>
      <Copyable label="Embed link" text={link} button="Copy embed link" />
      <Copyable
        label="Embed code"
        text={`<iframe src="${link.replaceAll("&", "&amp;")}" width="960" height="540" title="Fejér"></iframe>`}
        button="Copy iframe"
      />
    </section>
  );
}

export function ShareSheet() {
  const shown = useMemo(exactState, []);
  // A file from the command line is in this server's gallery only, so the link has to carry it.
  const fromFile = catalog.problems.find(({ id }) => id === shown.problem)?.file;
  const [carried, setCarried] = useState<Partial<State>>({});
  useEffect(() => {
    if (fromFile)
      ask("source", { problem: shown.problem }, "source").then(
        ({ text }) => setCarried((before) => ({ ...before, problem: "", source: text })),
        () => {},
      );
    for (const { id } of catalog.methods.filter(({ id, own }) => own && shown.runs.some(({ method }) => method === id)))
      ask("method", { method: id }, "method").then(
        ({ text }) => setCarried((before) => ({ ...before, methods: { [id]: text, ...shown.methods, ...before.methods } })),
        () => {},
      );
  }, []);
  const address = packed ? pageAddress : publicAddresses.value[0].replace(/\/?$/, "/");
  const linkTo = (changes: Partial<State>) => `${address}#${toFragment({ ...shown, ...carried, ...changes })}`;
  const link = shown.source.length > 8 * LONGEST_LINK ? "" : linkTo({});
  const fits = link !== "" && link.length < LONGEST_LINK;
  const ownFile = methodFile(activeSpec.value.method);
  const save = () => saveFile(scene.peek()?.title ?? "", shown.source);
  return (
    <Dialog title="Share" onClose={closeSheet} narrow>
      <section class="exports">
        <h3>Link</h3>
        {fits ? (
          <Copyable label="Link" text={link} button="Copy link" />
        ) : (
          <p>This problem is too large for a link. Share its file.</p>
        )}
        <p class="muted small">
          It restores this screen wherever {packed ? "this page is" : "Fejér runs"} at that address. The part after # works with
          any other.
        </p>
      </section>
      {fits && <Embed linkTo={linkTo} />}
      <section class="exports">
        <h3>Command line</h3>
        <Copyable label="Command" text={solveCommand()} button="Copy as command" />
        {state.problem.value === "" && (
          <button type="button" onClick={save}>
            Save the problem file that it needs
          </button>
        )}
        {ownFile && (
          <button type="button" onClick={() => saveFile(activeSpec.value.method, ownFile)}>
            Save the method file that it needs
          </button>
        )}
      </section>
    </Dialog>
  );
}
