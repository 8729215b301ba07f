// The sheets that are measured.
import { readFileSync, readdirSync } from "node:fs";

const range = (count) => Array.from({ length: count }, (_, index) => index);
const casesIn = (folder) =>
  readdirSync(`tests/cases/${folder}`)
    .filter((file) => file.endsWith(".pf"))
    .map((file) => `tests/cases/${folder}/${file}`)
    .map((path) => ({ path, name: path.match(/([^/]+)\.pf$/)[1], text: readFileSync(path, "utf8") }));

export const TEXTBOOK = casesIn("textbook");
export const BENCHMARK = casesIn("benchmark");

/** `variates` are the normal, uniform and Gumbel draws of one sample. */
export const MODELS = [
  { name: "lap-joint", variates: [3, 0, 0] },
  { name: "RP8", variates: [6, 0, 0] },
  { name: "RP14", variates: [3, 1, 1] },
].map((model) => ({ ...model, ...[...TEXTBOOK, ...BENCHMARK].find(({ name }) => name === model.name) }));

export const withSamples = (text, samples) => `${text.replace(/^samples:.*$/m, "")}\nsamples: ${samples}\n`;

export function manyVariables(count) {
  const names = range(count).map((index) => `x${index}`);
  const lines = names.map((name) => `${name} ~ Normal(10, 1)`);
  return [...lines, `fail when ${names.join(" + ")} > ${10 * count + 3 * Math.sqrt(count)}`].join("\n");
}

/** A chain in which no line can be folded into the next. */
export function manyLines(count) {
  const step = (index) => (index % 2 ? `sqrt(y${index} + a)` : `y${index} * b + ${1 + index / count}`);
  const chain = range(count - 4).map((index) => `y${index + 1} = ${step(index)}`);
  return ["a ~ Normal(5, 0.5)", "b ~ Normal(2, 0.1)", "y0 = a", ...chain, `fail when y${count - 4} > 4`].join("\n");
}
