// What each view asks tacg, and how its answer is shown.

import { showCases } from "./cases.js";
import { button, byId, download } from "./dom.js";
import { showInference } from "./inference.js";
import { notify } from "./notices.js";
import { showNoReadings, showReadings } from "./readings.js";
import { showSuites } from "./suite.js";
import { ask } from "./transport.js";

/** How many pixels a column of a proof takes. */
const COLUMN = 8;
/** How many characters of the sentence go into the name of a download. */
const NAME = 40;

/** The last run of the suites without edits to the grammar, and what it was asked. */
let unedited = { key: "", report: null };

const lines = (text) => text.split("\n").filter((line) => line.trim());

/** Each takes the page's `state` and a signal, and gives a function that shows the answer. */
export const QUESTIONS = { cases, readings, inference, suite };

/** Which grammar is meant: its name, its edits and its goal. */
export function draftOf(project) {
  return { grammar: project.name, edits: project.edits(["grammar"]), goal: byId("goal").value };
}

export function showRemark(view, remark) {
  if (view === "readings") showNoReadings(remark);
  else byId(`${view}-answer`).replaceChildren(remark);
}

async function cases({ project }, signal) {
  const { answers } = await ask("cases", { ...draftOf(project), lines: lines(byId("sentence").value) }, signal);
  return () => showCases(answers);
}

function proofQuery({ project, choice }) {
  const [model] = project.ofKind("model");
  return {
    ...draftOf(project),
    ...choice,
    sentence: byId("sentence").value.replaceAll("\n", " "),
    model: model?.text ? { name: model.name, text: model.text } : null,
    style: byId("style").value,
    terms: byId("terms").checked,
    formulas: byId("formulas").checked,
    features: byId("features").checked,
    width: Math.floor((byId("readings-answer").clientWidth - 40) / COLUMN),
  };
}

async function readings(state, signal) {
  const answer = await ask("explain", proofQuery(state), signal);
  return () => {
    state.proofs = answer.proofs ?? "0";
    if (!answer.verdict) return showNoReadings("");
    showReadings(answer, state.choice, state.actions);
    const fitting = state.formats.filter((format) => format.styles.includes(byId("style").value));
    const offer = (format) => button(format.name, () => save(state, format), { value: format.name });
    byId("downloads").replaceChildren("Download", ...fitting.map(offer));
  };
}

async function save(state, format) {
  const query = { ...proofQuery(state), format: format.name, meaning: byId("meaning").checked };
  const words = [...query.sentence].slice(0, NAME).join("").match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  const which = query.proof ? `proof-${query.proof}` : `reading-${query.reading + 1}`;
  const name = [...words, which, ...(query.style === "natural" ? [] : [query.style])].join("-");
  try {
    download(`${name}.${format.extension}`, (await ask("export", query)).text);
  } catch (error) {
    notify("trouble", error.message);
  }
}

async function inference({ project, actions }, signal) {
  const hypothesis = byId("hypothesis").value;
  if (!hypothesis.trim()) return () => showRemark("inference", "Type a hypothesis, and tacg says whether it follows.");
  const sentences = [...lines(byId("premises").value), hypothesis];
  const answer = await ask("infer", { ...draftOf(project), sentences }, signal);
  return () => showInference(answer, sentences, actions);
}

async function suite({ project, actions }, signal) {
  const texts = (kind) => project.ofKind(kind).map(({ name, text }) => ({ name, text: text ?? "" }));
  const query = { ...draftOf(project), suites: texts("suite"), models: texts("model") };
  const now = await ask("test", query, signal);
  let before = null;
  if (Object.keys(query.edits).length) {
    const plain = { ...query, edits: {} };
    const key = JSON.stringify([plain, project.version]);
    if (key !== unedited.key) unedited = { key, report: await ask("test", plain, signal) };
    before = unedited.report;
  }
  return () => showSuites(now, before?.errors.length ? null : before, actions);
}
