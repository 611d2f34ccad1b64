// What the first screen does not need. It is one module, as each further one would split the first load into more files.
export { openFiles } from "./editor/files";
export { editMethod } from "./editor/methodDraft";
export { Gallery } from "./panels/Gallery";
export { Hunt } from "./panels/Hunt";
export { MapPanel } from "./panels/MapPanel";
export { MethodPicker } from "./panels/MethodPicker";
export { Tables } from "./panels/Tables";
export { ExportSheet } from "./takeaway/ExportSheet";
export { ShareSheet } from "./takeaway/ShareSheet";
export { QRCode } from "./ui/QRCode";
