const isGrip = ({ stroke, width, points }) =>
  stroke && width === 1.5 && points.length >= 4 && Math.abs(points[0][1] - points[1][1] + 7.95) < 0.1;

export async function grips(app) {
  await app.locate(isGrip);
  const [{ points }, box] = [
    (await app.drawn()).find((shape) => shape.points && isGrip(shape)),
    await app.figure().boundingBox(),
  ];
  return points.filter((_, i) => i % 4 === 0).map(([x, y]) => [box.x + x - 4, box.y + y + 4]);
}

export async function drop(page, files: Record<string, Buffer | string>) {
  const bytes = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const [name, content] of all) transfer.items.add(new File([new Uint8Array(content)], name));
    return transfer;
  }, bytes);
  await page.dispatchEvent("body", "drop", { dataTransfer });
}
