// Saves the whole product as one page that opens on this screen.
import { packed } from "../net/packed";
import { toFragment } from "../state/link";
import { scene } from "../state/problem";
import { notice } from "../state/state";
import { download } from "../ui/download";
import { exactState } from "./exactState";

async function fetchPage(): Promise<string> {
  notice.value = "Packing the page. The first time, that can take a minute.";
  const response = await fetch("pack");
  if (!response.ok) throw new Error(await response.text());
  return response.text();
}

export async function savePage(): Promise<void> {
  // A fragment is percent-encoded, so it cannot end the script that holds it.
  const [title, opening] = [scene.peek()?.title ?? "", JSON.stringify(toFragment(exactState()))];
  try {
    const page = (packed?.html() ?? (await fetchPage())).replace(/(<script id="opening"[^>]*>)[^<]*/, (_, tag) => tag + opening);
    download(title, "html", new Blob([page], { type: "text/html" }));
    notice.value = "";
  } catch (error) {
    notice.value = `The page could not be packed: ${error instanceof Error ? error.message : error}.`;
  }
}
