// Looking at a chart's canvas.

/** The chart whose title starts so. */
export const chart = (page, title) => page.locator(`canvas[aria-label^="${title}"]`);

/** A value that changes whenever the drawing does. */
export const pixels = (canvas) => canvas.evaluate((element) => element.toDataURL());

/** The colours, as "red,green,blue", that fill at least 30 of the chart's pixels. */
export const colours = (canvas) =>
  canvas.evaluate((element) => {
    if (element.width === 0) return [];
    const { data } = element.getContext("2d").getImageData(0, 0, element.width, element.height);
    const counts = new Map();
    for (let at = 0; at < data.length; at += 4) {
      const colour = `${data[at]},${data[at + 1]},${data[at + 2]}`;
      counts.set(colour, (counts.get(colour) ?? 0) + 1);
    }
    return [...counts].filter(([, count]) => count >= 30).map(([colour]) => colour);
  });
