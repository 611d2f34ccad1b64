import "./arrayCopies";
import { computed, effect } from "@preact/signals";
import { render } from "preact";
import { App } from "./App";
import { listenForDrops } from "./editor/drops";
import { dark } from "./figure/theme";
import { loadFilePaths } from "./net/filePaths";
import { connect } from "./net/socket";
import { listenForKeys } from "./panels/Keys";
import { followCamera } from "./scene/camera";
import { followAddress } from "./state/address";
import { followAnatomy } from "./state/anatomy";
import { followLimits } from "./state/limits";
import { followMap } from "./state/map";
import { followOwnMethods } from "./state/ownMethods";
import { followClock } from "./state/playback";
import { followPresenting } from "./state/present";
import { followProblem, problemError, scene } from "./state/problem";
import { lookOf } from "./state/racers";
import { followRoom } from "./state/room";
import { activeMethod, activeRun, followRuns } from "./state/runs";
import { takeToken } from "./state/token";
import { followTools } from "./state/tools";
import { loadTypesetter } from "./ui/TeX";

const token = takeToken();
connect(token);
loadFilePaths(token);
followAddress();
followRoom();
followPresenting();
followProblem();
followOwnMethods();
followRuns();
followLimits();
followClock();
followAnatomy();
followCamera();
followMap();
followTools();
listenForKeys();
listenForDrops();

effect(() => {
  const root = document.documentElement;
  root.dataset.theme = dark.value ? "dark" : "light";
  root.style.setProperty("--method", lookOf(activeMethod.value?.id ?? "").color);
});
effect(() => {
  document.title = scene.value ? `${scene.value.title} · Fejér` : "Fejér";
});

function afterFrames(count: number, then: () => void): void {
  if (count > 0 && !document.hidden) requestAnimationFrame(() => afterFrames(count - 1, then));
  else setTimeout(then);
}

const firstAnswer = computed(() => activeRun.value !== null || problemError.value !== "");
effect(() => {
  if (firstAnswer.value) afterFrames(3, () => loadTypesetter().catch(reportError));
});

// The socket's handshake and the first requests need the main thread, so they go before the first render.
const start = () => render(<App />, document.getElementById("app") ?? document.body);
const patience = setTimeout(start, 120);
const stopWaiting = effect(() => {
  if (!firstAnswer.value) return;
  clearTimeout(patience);
  queueMicrotask(() => {
    stopWaiting();
    start();
  });
});
