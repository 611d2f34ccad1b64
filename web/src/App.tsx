import { ResidualChart, Tabs } from "./panels/Analysis";
import { Controls } from "./panels/Controls";
import { Gallery } from "./panels/Gallery";
import { Header } from "./panels/Header";
import { KeyList } from "./panels/Keys";
import { Stage } from "./panels/Stage";
import { StatusBar } from "./panels/StatusBar";
import { Tables } from "./panels/Tables";
import { state } from "./state/state";

export function App() {
  return (
    <div class="app">
      <Header />
      <Stage />
      <Controls />
      <aside class="analysis" aria-label="Analysis">
        <ResidualChart />
        <Tabs />
      </aside>
      <StatusBar />
      {state.page.value === "gallery" && <Gallery />}
      {state.page.value === "tables" && <Tables />}
      <KeyList />
    </div>
  );
}
