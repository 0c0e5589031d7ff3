// The workbench: what the user has chosen and typed, and the requests that follow from it.

import { showAnswer, showNothing } from "./answer.js";
import { byId, download, element, onTyped } from "./dom.js";
import { Editor } from "./editor.js";

/** How many milliseconds after the last key a request is made. */
const PAUSE = 120;
/** How many pixels a column of a proof takes. */
const COLUMN = 8;

let formats = [];
let grammar = "";
/** For the grammar in use: its `edits`, `sentence` and `goal`. */
let draft = { edits: {} };
/** The reading that is shown, and the number of a proof if only that one is looked at. */
let view = { reading: 0, proof: "" };
let proofs = "0";
let timer;
let isAsking = false;
let isStale = false;
let canKeep = true;

const editor = new Editor(() => changed());

function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`tacg ${key}`));
  } catch {
    return null;
  }
}

function keep(key, value) {
  try {
    localStorage.setItem(`tacg ${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

function complain(trouble) {
  const unkept = canKeep ? "" : "This browser cannot keep your edits; download them before you leave.";
  byId("trouble").textContent = [trouble, unkept].join(" ").trim();
  byId("trouble").hidden = !trouble && canKeep;
}

async function ask(route, query) {
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(query) };
  const response = await fetch(`api/${route}`, options).catch(() => {
    throw new Error("The server does not answer. Is tacg serve still running?");
  });
  if (!response.ok) throw new Error(`The server refused: ${await response.text()}`);
  return response.json();
}

function query() {
  const looks = { style: byId("style").value, terms: byId("terms").checked, features: byId("features").checked };
  return { grammar, ...draft, ...view, ...looks, width: Math.floor((byId("answer").clientWidth - 40) / COLUMN) };
}

function remember() {
  Object.assign(draft, { sentence: byId("sentence").value, goal: byId("goal").value });
  if (grammar) canKeep = keep(`draft ${grammar}`, draft);
}

function changed() {
  view = { reading: 0, proof: "" };
  remember();
  soon(PAUSE);
}

function soon(pause = 0) {
  isStale = true;
  byId("answer").ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(refresh, pause);
}

/** One request is under way at a time, and an answer to what is no longer typed is dropped. */
async function refresh() {
  if (isAsking || !grammar) return;
  [isAsking, isStale] = [true, false];
  try {
    const answer = await ask("explain", query());
    if (!isStale) show(answer);
  } catch (error) {
    complain(error.message);
    showNothing("");
  }
  isAsking = false;
  if (isStale) refresh();
  else byId("answer").ariaBusy = "false";
}

function show(answer) {
  complain("");
  editor.report(answer.findings);
  if (!answer.verdict) {
    const isBroken = answer.findings.some((finding) => finding.severity === "error");
    return showNothing(isBroken ? "The grammar has errors. They are marked in its text." : "");
  }
  proofs = answer.proofs;
  showAnswer(answer, view, { pick, has: (file) => editor.has(file), goTo: (file, line) => editor.goTo(file, line) });
  const fitting = formats.filter((format) => format.styles.includes(byId("style").value));
  const button = (format) => element("button", { value: format.name, onclick: () => save(format) }, format.name);
  byId("downloads").replaceChildren("Download", ...fitting.map(button));
}

function pick(other) {
  view = other;
  soon();
}

/** Steps through the proofs. Before the first comes the sentence as a whole. */
function turn(by) {
  const number = BigInt(view.proof || 0) + by;
  if (number >= 0n && number <= BigInt(proofs)) pick({ reading: 0, proof: number ? String(number) : "" });
}

async function save(format) {
  try {
    download(`proof.${format.extension}`, (await ask("export", { ...query(), format: format.name })).text);
  } catch (error) {
    complain(error.message);
  }
}

async function open(name, goal = "") {
  const { files, examples } = await ask("open", { grammar: name });
  if (byId("grammar").value !== name) return;
  grammar = name;
  draft = { edits: {}, sentence: examples[0] ?? "", goal, ...recall(`draft ${name}`) };
  keep("grammar", name);
  byId("sentence").value = draft.sentence;
  byId("goal").value = draft.goal;
  editor.open(files, draft.edits);
  const example = (sentence) => {
    const onclick = () => {
      byId("sentence").value = sentence;
      changed();
    };
    return element("button", { onclick }, sentence);
  };
  byId("examples").replaceChildren(...examples.map(example));
  changed();
}

async function start() {
  const server = await ask("start", {});
  formats = server.formats;
  byId("grammar").replaceChildren(...server.grammars.map((name) => new Option(name, name)));
  // The last choice holds until the server is started on another grammar.
  const last = recall("given") === server.given && server.grammars.includes(recall("grammar")) ? recall("grammar") : null;
  keep("given", server.given);
  byId("grammar").value = last ?? server.given ?? server.grammars[0];
  await open(byId("grammar").value, byId("grammar").value === server.given ? (server.goal ?? "") : "");
}

onTyped(byId("sentence"), changed);
onTyped(byId("goal"), changed);
byId("grammar").addEventListener("change", (event) => open(event.target.value).catch((error) => complain(error.message)));
byId("previous").addEventListener("click", () => turn(-1n));
byId("next").addEventListener("click", () => turn(1n));
for (const id of ["style", "terms", "features"]) byId(id).addEventListener("change", () => soon());
let lastWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== lastWidth) soon(PAUSE);
  lastWidth = innerWidth;
});
// Text that an input method is still composing has not been kept yet.
byId("text").addEventListener("compositionupdate", () => setTimeout(remember));
start().catch((error) => complain(error.message));
