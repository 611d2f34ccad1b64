// The editors load together, with their libraries.
export { Editor } from "./Editor";
export { MethodEditor } from "./MethodEditor";
