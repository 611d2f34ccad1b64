import { expect, test } from "./fixtures";

const BLOCKS = "\nblocks: [{size: 2, operator: {matrix: identity}}]\n";
const bytes = (...parts: (string | number[])[]) => Buffer.concat(parts.map((part) => Buffer.from(part as string)));
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);

test("a dropped file is decoded as the command line decodes it, with the same warning", async ({ app, page }) => {
  await app.open();
  for (const [content, title, warning] of [
    [
      bytes("title: 2×x − 4\r\n# caf", [0xe9], BLOCKS),
      "2×x − 4",
      "a.yaml: Line 2 has a byte that is not UTF-8. Such bytes were read as Windows-1252, and the rest as UTF-8.",
    ],
    [utf32(`\ufefftitle: 均衡${BLOCKS}`), "均衡", ""],
    [
      bytes("title: ", [0xd0, 0xe0, 0xe2, 0x8d], BLOCKS),
      "Ðàâ\ufffd",
      "a.yaml: Line 1 is not UTF-8, so the file was read as Windows-1252. If its text looks wrong, save it as UTF-8.",
    ],
  ] as const) {
    const dataTransfer = await page.evaluateHandle(
      (all) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(all)], "a.yaml"));
        return transfer;
      },
      [...content],
    );
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await expect(page).toHaveTitle(`${title} · Fejér`);
    await expect(page.locator(".notice")).toHaveText(warning ? [warning] : []);
  }
});
