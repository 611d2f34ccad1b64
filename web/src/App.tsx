import { ResidualChart, Tabs } from "./panels/Analysis";
import { Controls } from "./panels/Controls";
import { Gallery } from "./panels/Gallery";
import { Header } from "./panels/Header";
import { KeyList } from "./panels/Keys";
import { Stage } from "./panels/Stage";
import { StatusBar } from "./panels/StatusBar";
import { Tables } from "./panels/Tables";
import { state } from "./state/state";
import { lazy } from "./ui/lazy";

const Editor = lazy(() => import("./editor/Editor").then((module) => module.Editor));

export function App() {
  return (
    <div class={state.editing.value ? "app editing" : "app"}>
      <Header />
      <Stage />
      {state.editing.value ? (
        <Editor />
      ) : (
        <>
          <Controls />
          <aside class="analysis" aria-label="Analysis">
            <ResidualChart />
            <Tabs />
          </aside>
        </>
      )}
      <StatusBar />
      {state.page.value === "gallery" && <Gallery />}
      {state.page.value === "tables" && <Tables />}
      <KeyList />
    </div>
  );
}
