import { Select } from "../ui/controls";
import { BlockForm, blockName, blockSize, formulaPaths } from "./BlockForm";
import { Field, Group, useTypesetting } from "./fields";
import { type Change, change, listAt, valueAt } from "./tree";

const unused = (candidates: string, taken: string[]) =>
  [...candidates].find((name) => !taken.includes(name)) ?? `${candidates[0]}${taken.length}_`;

function sliderNames(): string[] {
  const sliders = valueAt(["sliders"]);
  return typeof sliders === "object" && sliders !== null ? Object.keys(sliders) : [];
}

function Sliders({ taken }: { taken: string[] }) {
  const add = () => change([[["sliders", unused("acdpq", taken)], { value: 1, min: 0, max: 5 }]], "");
  return (
    <Group title="Sliders">
      {sliderNames().map((name) => (
        <div key={name} class="triple">
          <Field
            label={name}
            kind="number"
            path={typeof valueAt(["sliders", name]) === "object" ? ["sliders", name, "value"] : ["sliders", name]}
          />
          <Field label="from" of={name} kind="number" path={["sliders", name, "min"]} />
          <Field
            label="to"
            of={name}
            kind="number"
            path={["sliders", name, "max"]}
            onRemove={() => change([[["sliders", name], undefined]], "")}
          />
        </div>
      ))}
      <button type="button" onClick={add}>
        Add a slider
      </button>
    </Group>
  );
}

function Coupling({ blocks, byMatrix }: { blocks: number[]; byMatrix: boolean }) {
  const constraints = listAt(["constraints"]);
  const first = blockSize(0) === 1 ? blockName(0) : `${blockName(0)}1`;
  const switchTo = (form: string) => {
    const ones = (i: number) => [Array.from({ length: Math.min(blockSize(i), 1000) }, () => 1)];
    const matrices = blocks.map((i): Change => [["blocks", i, "A"], form === "matrix" ? ones(i) : undefined]);
    change([...matrices, [["b"], form === "matrix" ? 1 : undefined], [["constraints"], undefined], [["lambda"], undefined]], "");
  };
  return (
    <Group title="Coupling" path={["constraints"]}>
      <div class="field">
        <span>Form</span>
        <Select
          label="Form of the coupling"
          value={byMatrix ? "matrix" : "constraints"}
          options={[
            ["constraints", "constraints"],
            ["matrix", "Ax = b, an A in each block"],
          ]}
          onChange={switchTo}
        />
      </div>
      {byMatrix && <Field label="b" kind="vector" path={["b"]} />}
      {constraints.slice(0, 40).map((_, k) => (
        <Field
          key={k}
          label={`(${k + 1})`}
          of="the constraints"
          kind="formula"
          path={Array.isArray(valueAt(["constraints"])) ? ["constraints", k] : ["constraints"]}
          onRemove={() => change([[constraints.length > 1 ? ["constraints", k] : ["constraints"], undefined]], "")}
        />
      ))}
      {!byMatrix && (
        <button type="button" onClick={() => change([[["constraints", constraints.length], `${first} >= -1`]], "")}>
          Add a constraint
        </button>
      )}
      {valueAt(["lambda"]) !== undefined && <Field label="First λ" kind="vector" path={["lambda"]} />}
    </Group>
  );
}

export function Form() {
  const blocks = listAt(["blocks"])
    .slice(0, 30)
    .map((_, i) => i);
  const byMatrix = valueAt(["b"]) !== undefined || blocks.some((i) => valueAt(["blocks", i, "A"]) !== undefined);
  const names = [...blocks.map(blockName), ...sliderNames()];
  const formulas = blocks.flatMap(formulaPaths).flatMap(listAt);
  useTypesetting([...formulas, ...listAt(["constraints"])].map(String));
  const addBlock = () => {
    const name = unused("xyzuvw", names);
    const rows = Math.max(1, listAt(["b"]).length);
    const block = {
      name,
      size: 1,
      operator: { formulas: [name] },
      ...(byMatrix ? { A: Array.from({ length: rows }, () => [1]) } : {}),
    };
    change([[["blocks", listAt(["blocks"]).length], block]], "");
  };
  const roadsAlone = blocks.length === 0 && valueAt(["roads"]) !== undefined;
  return (
    <>
      <Field label="Title" kind="text" path={["title"]} />
      <Field label="About" kind="text" path={["description"]} />
      {roadsAlone ? (
        <p class="muted">The roads are edited in the YAML.</p>
      ) : (
        <>
          {blocks.map((i) => (
            <BlockForm key={i} i={i} removable={blocks.length > 1} byMatrix={byMatrix} />
          ))}
          <button type="button" onClick={addBlock}>
            Add a block
          </button>
          <Coupling blocks={blocks} byMatrix={byMatrix} />
        </>
      )}
      <Sliders taken={names} />
    </>
  );
}
