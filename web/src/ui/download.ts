/** Saves a file. Its name comes from a title, so anything that a file system may refuse is taken out. */
export function download(title: string, ending: string, content: Blob): void {
  const name =
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 80) || "fejer";
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: `${name}.${ending}` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10_000);
}
