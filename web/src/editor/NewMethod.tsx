import { Select } from "../ui/controls";
import { newMethod } from "./methodDraft";
import { TEMPLATES } from "./methodTemplates";

export function NewMethod() {
  const options = [["", "New method…"] as const, ...Object.keys(TEMPLATES).map((name) => [name, name] as const)];
  return <Select label="New method" value="" options={options} onChange={(name) => name && newMethod(name)} />;
}
