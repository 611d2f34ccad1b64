import { ResidualChart, Tabs } from "./panels/Analysis";
import { Controls } from "./panels/Controls";
import { Focus } from "./panels/Focus";
import { Header } from "./panels/Header";
import { KeyList } from "./panels/Keys";
import { Lessons } from "./panels/Lessons";
import { PresentBar } from "./panels/PresentBar";
import { JoinSheet } from "./panels/Room";
import { Stage, StepPlane } from "./panels/Stage";
import { StatusBar } from "./panels/StatusBar";
import { sheet } from "./panels/sheet";
import { planeAside } from "./state/anatomy";
import { controls, panelShown } from "./state/focus";
import { state } from "./state/state";
import { Recording } from "./takeaway/Recording";
import { lazy } from "./ui/lazy";

const Editor = lazy(() => import("./editor/editors").then((module) => module.Editor));
const MethodEditor = lazy(() => import("./editor/editors").then((module) => module.MethodEditor));

const DIALOGS = {
  gallery: lazy(() => import("./later").then((module) => module.Gallery)),
  methods: lazy(() => import("./later").then((module) => module.MethodPicker)),
  tables: lazy(() => import("./later").then((module) => module.Tables)),
  share: lazy(() => import("./later").then((module) => module.ShareSheet)),
  lessons: Lessons,
  export: lazy(() => import("./later").then((module) => module.ExportSheet)),
  join: JoinSheet,
};

function Sides() {
  if (controls.value) return <Focus controls={controls.value} />;
  if (state.editing.value) return <Editor />;
  return (
    <>
      {state.editedMethod.value ? <MethodEditor /> : <Controls />}
      <aside class="analysis" aria-label="Analysis">
        {planeAside.value ? <StepPlane /> : <ResidualChart />}
        <Tabs />
      </aside>
    </>
  );
}

export function App() {
  const chosen = controls.value;
  const open = sheet.value || state.page.value;
  const Dialog = open && DIALOGS[open];
  return (
    <div
      class={`app ${chosen ? "focused" : state.editing.value ? "editing" : state.editedMethod.value ? "editing-method" : ""}`}
      data-large-map={state.largeMap.value && panelShown("map")}
    >
      {state.embed.value.length > 0 ? <h1 class="offstage">Fejér</h1> : state.presenting.value ? <PresentBar /> : <Header />}
      <Stage tools={chosen?.includes("tools") ?? true} caption={!chosen} />
      <Sides />
      <StatusBar />
      {Dialog && <Dialog />}
      <KeyList />
      <Recording />
    </div>
  );
}
