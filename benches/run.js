// The benchmark. scripts/bench builds what it needs and runs it. Markdown goes to standard output.
// Contenders take turns, and each ratio is the median of the ratios within a round, so that a change in the
// machine's speed cancels out.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import os from "node:os";

import { chromium } from "@playwright/test";

import { serve } from "../scripts/static-server.js";
import { findBrowser } from "../tests/browser/support/browsers.js";
import { BENCHMARK, MODELS, TEXTBOOK, manyLines, manyVariables, withSamples } from "./sheets.js";
import { Tab } from "./tab.js";

const { PFAIL_SITE, PFAIL_CLI, PFAIL_PYTHON, PFAIL_GENERATOR } = process.env;
const QUICK = process.argv.includes("--quick");
const ROUNDS = QUICK ? 1 : 7;
const SAMPLES = QUICK ? 2e7 : 1e8;
const PEER_SECONDS = QUICK ? 0.3 : 0.5;

const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
const median = (rounds, of) => quantile(rounds.map(of), 0.5);
const figure = (value) => String(Number(value.toPrecision(3)));
const peers = (...args) => JSON.parse(execFileSync(PFAIL_PYTHON, ["benches/peers.py", ...args], { stdio: ["ignore", "pipe", "inherit"] }));

function table(title, head, rows) {
  const lines = [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n\n${lines.join("\n")}`);
}

async function repeat(rounds, measure) {
  const results = [];
  while (results.length < rounds) results.push(await measure());
  return results;
}

function solve(path, ...flags) {
  const start = performance.now();
  const output = execFileSync(PFAIL_CLI, ["solve", path, "--json", ...flags.map(String)]);
  return { seconds: (performance.now() - start) / 1000, pf: JSON.parse(output).system.pf };
}

const server = await serve(PFAIL_SITE);
const browser = await chromium.launch({ executablePath: findBrowser("chromium") });
const targets = [];
let versions;

/** Records a row of the summary. `relation` is "≥" or "≤". */
function target(measure, value, relation, limit, unit) {
  const isMet = relation === "≥" ? value >= limit : value <= limit;
  targets.push([measure, `${figure(value)}${unit}`, `${relation} ${limit}${unit}`, isMet ? "met" : "**missed**"]);
}

async function warmTab(text, samples, cores) {
  const tab = await Tab.open(browser, server.url, withSamples(text, samples), cores);
  await tab.finishRun();
  return tab;
}

/** A rate means nothing unless everyone is solving the same problem. */
function checkAgreement(name, pf, { samples, failures }) {
  if (Math.abs(failures - pf * samples) > 6 * Math.sqrt(pf * samples)) {
    throw new Error(`${name}: Pfail gives ${pf}, and a peer ${failures / samples}`);
  }
}

async function throughput(model) {
  const [one, two] = [await warmTab(model.text, SAMPLES, 1), await warmTab(model.text, SAMPLES, 2)];
  const rounds = await repeat(ROUNDS, async () => {
    const peer = peers("crude", model.name, PEER_SECONDS);
    const [single, double] = [await one.run(), await two.run()];
    const [native, pair] = [1, 2].map((threads) => solve(model.path, "--method", "mcs", "--samples", SAMPLES, "--threads", threads));
    for (const run of [peer.numpy, peer.openturns]) checkAgreement(model.name, native.pf, run);
    versions = peer.versions;
    return {
      openturns: peer.openturns.samples / peer.openturns.seconds,
      numpy: peer.numpy.samples / peer.numpy.seconds,
      one: SAMPLES / single.seconds,
      two: SAMPLES / double.seconds,
      native: SAMPLES / native.seconds,
      pair: SAMPLES / pair.seconds,
      ceiling: await one.ceiling(readFileSync(PFAIL_GENERATOR), model.variates, PEER_SECONDS / 2),
      longest: double.longest,
    };
  });
  await Promise.all([one.close(), two.close()]);
  const ratio = (a, b) => median(rounds, (round) => round[a] / round[b]);
  target(`${model.name}: one worker against NumPy`, ratio("one", "numpy"), "≥", model.name === "RP14" ? 3 : 4, "×");
  target(`${model.name}: one worker against OpenTURNS`, ratio("one", "openturns"), "≥", 15, "×");
  target(`${model.name}: two workers against one (two native threads: ${figure(ratio("pair", "native"))}×)`, ratio("two", "one"), "≥", 1.8, "×");
  target(`${model.name}: one native thread against one worker`, ratio("native", "one"), "≥", 1, "×");
  const rates = ["openturns", "numpy", "one", "two", "native", "ceiling"].map((key) => median(rounds, (round) => round[key]));
  return {
    row: [model.name, ...rates.map((rate) => figure(rate / 1e6)), `${Math.round(100 * ratio("one", "ceiling"))}%`],
    longest: Math.max(...rounds.map((round) => round.longest)),
  };
}

/** The time of the second sheet's run over that of the first, in one worker, and the memory of each. */
async function growth(small, large, rounds) {
  const tabs = [await warmTab(...small, 1), await warmTab(...large, 1)];
  const ratios = await repeat(rounds, async () => {
    const before = await repeat(3, () => tabs[0].run());
    return (await tabs[1].run()).seconds / median(before, (run) => run.seconds);
  });
  const memory = await Promise.all(tabs.map((tab) => tab.memory()));
  await Promise.all(tabs.map((tab) => tab.close()));
  return { ratio: quantile(ratios, 0.5), memory };
}

async function scaling() {
  const [{ text }, most] = [MODELS[0], QUICK ? 1e8 : 1e9];
  const { ratio, memory } = await growth([text, most / 100], [text, most], 1);
  const counts = `1e${Math.log10(most)} samples against 1e${Math.log10(most) - 2}`;
  target(`${counts}: time`, ratio, "≤", 105, "×");
  target(`${counts}: memory`, memory[1] / memory[0], "≤", 1, "×");
  target("Wasm memory of a worker", memory[1] / 1e6, "≤", 64, " MB");
  const rounds = Math.min(ROUNDS, 3);
  const variables = await growth([manyVariables(10), 4e6], [manyVariables(100), 4e6], rounds);
  target("100 variables against 10: time", variables.ratio, "≤", 12, "×");
  const lines = await growth([manyLines(100), 1e6], [manyLines(1000), 1e6], rounds);
  target("1,000 lines against 100: time", lines.ratio, "≤", 12, "×");
}

/** The browser is still optimising the page's code during a first drag, so a second is timed too. */
async function sliders() {
  const rows = [];
  for (const { name, text } of TEXTBOOK) {
    const tab = await warmTab(text, 1e7);
    const drags = await repeat(2, () => tab.drag(QUICK ? 20 : 100));
    await tab.close();
    target(`${name}: slider to repaint, 95th percentile`, quantile(drags[0], 0.95), "≤", 16.7, " ms");
    rows.push([name, ...drags.flatMap((times) => [0.5, 0.95].map((share) => figure(quantile(times, share))))]);
  }
  return rows;
}

function download() {
  const { stdout } = spawnSync("node", ["scripts/download-size.js", PFAIL_SITE], { encoding: "utf8" });
  target("Download before the first answer, gzipped", Number(stdout.match(/([\d.]+) kB +in all/)[1]), "≤", 1000, " kB");
}

async function answers() {
  const sheets = BENCHMARK.filter((_, index) => !QUICK || index % 7 === 0);
  const native = () => sheets.map(({ path }) => solve(path, "--threads", 2).seconds);
  const [before, peer, after] = [native(), peers("subset", ...sheets.map(({ path }) => path)), native()];
  const seconds = before.map((time, index) => (time + after[index]) / 2);
  const tab = await Tab.open(browser, server.url, sheets[0].text);
  const inBrowser = [];
  for (const { text } of sheets) inBrowser.push(await tab.load(text));
  await tab.close();

  const total = seconds.reduce((sum, time) => sum + time);
  const what = `${sheets.length} benchmark sheets`;
  target(`${what} on two threads (${figure(total)} s) against OpenTURNS' subset sampling (${figure(peer.seconds)} s, ${peer.right} within 5%)`, total / peer.seconds, "≤", 0.333, "×");
  target(`${what}: the slowest in the browser`, Math.max(...inBrowser), "≤", 3, " s");
  return sheets.map(({ name }, index) => [name, seconds[index].toFixed(2), inBrowser[index].toFixed(2)]);
}

try {
  const models = [];
  for (const model of MODELS) {
    console.error(`Sampling ${model.name}`);
    models.push(await throughput(model));
  }
  console.error("Scaling with samples, variables and lines");
  await scaling();
  console.error("Dragging sliders");
  const drags = await sliders();
  target("Longest gap in a 10 ms timer on the page while sampling", Math.max(...models.map((model) => model.longest)), "≤", 50, " ms");
  download();
  console.error("Solving the benchmark sheets");
  const times = await answers();

  const machine = `${os.cpus()[0].model.trim()}, ${os.availableParallelism()} cores`;
  console.log(`${machine}; Chromium ${browser.version()}, ${versions}. ${QUICK ? "One quick round." : `Medians of ${ROUNDS} rounds.`}`);
  const head = ["Model", "OpenTURNS", "NumPy", "One worker", "Two workers", "Native, one thread", "Generator alone", "Share of that ceiling"];
  table("Million samples a second", head, models.map((model) => model.row));
  table("Targets", ["Measure", "Result", "Target", "Verdict"], targets);
  table("Milliseconds for a step of a slider", ["Sheet", "First drag, median", "95th percentile", "Second drag, median", "95th percentile"], drags);
  table("Seconds to the final answer", ["Sheet", "Native, two threads", "Browser, with loading the page"], times);
} finally {
  await browser.close();
  await server.close();
}
