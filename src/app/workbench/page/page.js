// The workbench: what the user has chosen and typed, and keeping the answer up to date with it.

import { button, byId, onTyped } from "./dom.js";
import { isForeign, pack, setAddress, setOwn, unpack } from "./links.js";
import { notify } from "./notices.js";
import { Project } from "./project.js";
import { draftOf, QUESTIONS, showRemark } from "./questions.js";
import { SourcePane } from "./source.js";
import { keep, recall } from "./storage.js";
import { currentView, onViewChosen, showView } from "./tabs.js";
import { ask } from "./transport.js";

/** In milliseconds: the wait after a key in the editor, before the address is rewritten, and between looks at the disk. */
const EDIT_PAUSE = 150;
const ADDRESS_PAUSE = 300;
const POLL = 1000;
const FIELDS = ["sentence", "goal", "premises", "hypothesis"];
const STYLES = { natural: "Natural deduction", sequent: "Sequents", net: "Proof net", judgments: "Natural deduction with Γ ⊢ A" };
const NO_CHOICE = { reading: 0, proof: "" };

const source = new SourcePane(() => changed(EDIT_PAUSE));

const state = {
  project: null,
  /** The reading that is shown, and the number of a proof if only that one is looked at. */
  choice: NO_CHOICE,
  proofs: "0",
  formats: [],
  actions: {
    pick,
    fileNames: () => state.project.files.map((file) => file.name),
    goTo: (file, line, column) => source.goTo(file, line, column),
  },
};

let server;
let timer;
let addressTimer;
let question = new AbortController();
/** The compiling of the grammar goes on while only the sentence changes. */
let checking = { key: "", controller: new AbortController(), report: null };
/** Counts the grammars that were asked for, so that only the last one is opened. */
let openings = 0;

const typed = () => ({ ...Object.fromEntries(FIELDS.map((id) => [id, byId(id).value])), view: currentView() });

function changed(pause = 0) {
  state.choice = NO_CHOICE;
  soon(pause);
}

function pick(choice) {
  state.choice = choice;
  soon();
}

/** Steps through the proofs. Before the first comes the sentence as a whole. */
function turn(by) {
  const number = BigInt(state.choice.proof || 0) + by;
  if (number >= 0n && number <= BigInt(state.proofs)) pick({ reading: 0, proof: number ? String(number) : "" });
}

function soon(pause = 0) {
  if (!state.project) return;
  state.project.remember({ ...typed(), run: server.run });
  question.abort();
  question = new AbortController();
  byId("work").ariaBusy = "true";
  clearTimeout(timer);
  timer = setTimeout(refresh, pause, question.signal);
  clearTimeout(addressTimer);
  addressTimer = setTimeout(updateAddress, ADDRESS_PAUSE);
}

async function refresh(signal) {
  const view = currentView();
  try {
    const obstacle = await check(signal);
    const show = obstacle ? () => showRemark(view, obstacle) : await QUESTIONS[view](state, signal);
    signal.throwIfAborted();
    notify("trouble", "");
    show();
  } catch (error) {
    if (signal.aborted) return;
    checking.key = "";
    notify("trouble", error.message);
    showRemark(view, "");
  }
  byId("previous").ariaDisabled = String(!state.choice.proof);
  byId("next").ariaDisabled = String(BigInt(state.choice.proof || 0) >= BigInt(state.proofs));
  byId("work").ariaBusy = "false";
}

/** Compiles the grammar and shows its findings. Gives what keeps it from being used, if anything. */
async function check(signal) {
  const { project } = state;
  const draft = draftOf(project);
  const key = JSON.stringify([draft, project.version]);
  if (key !== checking.key) {
    checking.controller.abort();
    const controller = new AbortController();
    checking = { key, controller, report: ask("check", draft, controller.signal) };
  }
  const { findings, files } = await checking.report;
  signal.throwIfAborted();
  if (files.some((name) => !project.file(name) || project.file(name).isGone) || (files.length && files.length !== project.ofKind("grammar").length)) {
    await project.reload();
    signal.throwIfAborted();
    source.update();
  }
  const ofGoal = findings.filter((finding) => finding.file === "goal");
  byId("goal").ariaInvalid = String(ofGoal.length > 0);
  notify("goal", ofGoal.map((finding) => `In the goal: ${finding.message}.`).join(" "));
  source.report(findings.filter((finding) => finding.file !== "goal"));
  const error = findings.find((finding) => finding.severity === "error");
  if (!error) return "";
  return error.file === "goal" ? "The goal has an error." : "The grammar has errors. They are marked in its text.";
}

/** Says whether the address could hold everything. */
async function updateAddress() {
  const { project, choice } = state;
  const hash = await pack({ grammar: project.name, edits: project.edits(), ...typed(), ...choice, style: byId("style").value });
  if (project === state.project) setAddress(hash ?? "", !project.isFromLink);
  return hash !== null;
}

async function share() {
  const close = { Close: () => notify("share", "") };
  if (!(await updateAddress())) return notify("share", "These edits are too large for a link; download them.", close);
  try {
    await navigator.clipboard.writeText(location.href);
    notify("share", "The link is copied. It holds your edits, the sentence and the reading.", close);
  } catch {
    notify("share", "Copy the link from the address bar. It holds your edits, the sentence and the reading.", close);
  }
}

/** Opens a grammar with the user's own drafts, or as a `link` has it. A failure changes nothing. */
async function open(name, link = null) {
  const opening = ++openings;
  byId("work").ariaBusy = "true";
  notify("files", "");
  let project;
  try {
    project = await Project.open(name, link?.edits);
  } catch (error) {
    if (opening !== openings) return true;
    byId("grammar").value = state.project?.name ?? "";
    byId("work").ariaBusy = "false";
    notify("grammar", `${name} cannot be opened. ${error.message}`);
    return false;
  }
  if (opening === openings) enter(project, link);
  return true;
}

function enter(project, link) {
  state.project = project;
  setOwn(!link);
  const own = { sentence: project.examples[0] ?? "", ...project.typed };
  // `--goal` holds at each start of the server, until the user types another.
  if (own.run !== server.run && server.goal && (server.given ?? project.name) === project.name) own.goal = server.goal;
  const start = link ?? own;
  for (const id of FIELDS) byId(id).value = start[id] ?? "";
  if (state.formats.some((format) => format.styles.includes(start.style))) byId("style").value = start.style;
  byId("grammar").value = project.name;
  byId("cases-tab").hidden = !project.hasCases;
  showView(start.view);
  const example = (sentence) => button(sentence, () => {
    byId("sentence").value = sentence;
    changed();
  });
  byId("examples").replaceChildren(...project.examples.map(example));
  source.open(project);
  for (const topic of ["grammar", "reverted"]) notify(topic, "");
  notify("link", link ? "You are working on a link. Your own edits are untouched." : "", { "Back to my own work": openOwn });
  if (!link) keep("grammar", { name: project.name, run: server.run });
  pick(link ? { reading: link.reading, proof: link.proof } : NO_CHOICE);
}

/** The last choice holds, unless the server has since been started on a grammar. */
async function openOwn() {
  const last = recall("grammar");
  const holds = server.grammars.includes(last?.name) && (last.run === server.run || !server.given);
  const name = holds ? last.name : (server.given ?? server.grammars[0]);
  if (!(await open(name)) && !state.project && name !== server.grammars[0]) await open(server.grammars[0]);
}

async function openAddress(isLink) {
  notify("address", "");
  if (isLink) {
    try {
      const link = await unpack(location.hash);
      if (!server.grammars.includes(link.grammar)) throw new Error("its grammar is not here");
      if (await open(link.grammar, link)) return;
      throw new Error("its grammar cannot be loaded");
    } catch (error) {
      notify("address", `The link cannot be opened: ${error.message}.`, { Close: () => notify("address", "") });
    }
  }
  await openOwn();
}

/** Follows changes on disk. A failure is left for the next question to report. */
async function watchDisk() {
  const { project } = state;
  try {
    if (project && !document.hidden && (await ask("version", {})).version !== project.version) {
      await project.reload().catch(() => (project.version = null));
      if (project === state.project) {
        source.update();
        soon();
      }
    }
  } catch {
    // The server is away, and may be back at the next look.
  }
  setTimeout(watchDisk, POLL);
}

async function start() {
  server = await ask("start", {});
  state.formats = server.formats;
  const styles = new Set(server.formats.find((format) => format.name === "svg").styles);
  byId("style").replaceChildren(...[...styles].map((style) => new Option(STYLES[style] ?? style, style)));
  byId("grammar").replaceChildren(...server.grammars.map((name) => new Option(name, name)));
  await openAddress(isForeign());
  if (server.watches) watchDisk();
}

for (const id of FIELDS) onTyped(byId(id), () => changed());
for (const id of ["style", "terms", "formulas", "features"]) byId(id).addEventListener("change", () => soon());
onViewChosen(() => soon());
byId("sentence").addEventListener("keydown", (event) => {
  if (event.key === "Enter" && !event.isComposing && currentView() === "readings") event.preventDefault();
});
byId("grammar").addEventListener("change", (event) => open(event.target.value));
byId("share").addEventListener("click", share);
byId("previous").addEventListener("click", () => turn(-1n));
byId("next").addEventListener("click", () => turn(1n));
for (const kind of ["model", "suite"]) {
  byId(`edit-${kind}`).addEventListener("click", () => source.goTo(state.project.ofKind(kind)[0].name));
}
addEventListener("hashchange", () => openAddress(location.hash.length > 1));
let lastWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth !== lastWidth) soon(EDIT_PAUSE);
  lastWidth = innerWidth;
});
start().catch((error) => notify("trouble", error.message));
