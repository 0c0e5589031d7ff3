// Shows what the server said of a sentence: verdict, readings, proof and explanation.

import { byId, counted, element, marked } from "./dom.js";

/** Shows only a remark, where there is nothing to say of a sentence. */
export function showNothing(remark) {
  byId("verdict").className = "";
  byId("verdict").replaceChildren(remark);
  byId("readings").replaceChildren();
  byId("sections").replaceChildren();
  byId("proof").hidden = true;
}

/** `view` says which reading or proof is shown; `actions` are `pick(view)` and `goTo(file, line)`. */
export function showAnswer(answer, view, actions) {
  showVerdict(answer, view);
  showReadings(answer, view, actions);
  showProof(answer, view);
  byId("sections").replaceChildren(...answer.sections.map((section) => card(section, actions)));
  // A failure's cause is what the user came for; a reading's proof comes before its rivals.
  if (answer.readings.length) byId("proof").after(byId("sections"));
  else byId("proof").before(byId("sections"));
}

function showVerdict(answer, view) {
  const counts = [];
  if (view.proof) counts.push(`proof ${view.proof} of ${answer.proofs}`);
  else if (answer.proofs !== "0") counts.push(counted(answer.proofs, "proof"));
  if (answer.readings.length) counts.push(counted(answer.readings.length, "reading") + (answer.more ? " of more" : ""));
  const blamed = [
    ...answer.unknown.map((unknown) => unknown.word),
    ...answer.clashes.flatMap((clash) => clash.sides.map((side) => side.from)),
    ...(answer.failure?.attempts.slice(0, 1) ?? []).flatMap((it) => [it.value?.from, it.slot?.of, it.marker?.from, it.against?.from]),
  ];
  const words = blamed.filter((word) => word?.span && word.kind !== "rule");
  const ranges = words.map(({ span: [start, end] }) => ({ start, end, className: "error" }));
  byId("verdict").className = answer.verdict;
  byId("verdict").replaceChildren(
    element("strong", {}, answer.verdict),
    element("span", { className: "counts" }, counts.join(", ")),
    ranges.length ? element("span", { className: "echo" }, ...marked(answer.input, ranges)) : "",
    answer.reason ? element("span", { className: "reason" }, answer.reason) : "",
  );
}

function showReadings(answer, view, actions) {
  const list = byId("readings");
  const hadFocus = list.contains(document.activeElement);
  const item = (reading, index) => {
    const button = element(
      "button",
      { className: "reading", onclick: () => actions.pick({ ...view, reading: index }) },
      element("span", { className: "title" }, `Reading ${index + 1}`, element("small", {}, `cost ${reading.cost}`)),
      element("code", {}, reading.term),
      element("span", { className: "matrix" }, ...cells(answer.matrices[index] ?? "too large to show")),
    );
    button.ariaPressed = String(index === view.reading);
    return button;
  };
  list.replaceChildren(...answer.readings.map(item));
  if (hadFocus) list.children[view.reading]?.focus();
}

/** Text laid out for a terminal, with each wide character held to two columns. */
function cells(text) {
  const wide = /([\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3ffff}])/u;
  if (text.length > 20_000) return [text];
  return text.split(wide).map((part, index) => (index % 2 ? element("span", { className: "wide" }, part) : part));
}

function card({ title, lines }, actions) {
  const row = (line) => {
    // A place in the grammar stands at the start of a line, or in brackets at its end.
    const parts = line.split(/((?<=^|\(|, )[^\s(][^(,]*?:\d+(?=: |\)$|, ))/);
    const children = parts.flatMap((part, index) => {
      const [, file, number] = (index % 2 && /^(.*):(\d+)$/.exec(part)) || [];
      if (!file || !actions.has(file)) return cells(part);
      return element("button", { className: "link", onclick: () => actions.goTo(file, Number(number)) }, part);
    });
    // A place at the end is set apart by its colour, and its brackets would only be left dangling.
    if (line.endsWith(")") && children.at(-1) === ")" && parts[0].endsWith("(")) {
      children.pop();
      const first = children.findIndex((child) => child.className === "link");
      if (first > 0) children[first - 1] = children[first - 1].slice(0, -1);
    }
    return element("div", {}, ...children);
  };
  return element("section", { className: "card" }, element("h2", {}, title), element("div", { className: "lines" }, ...lines.map(row)));
}

function showProof(answer, view) {
  const trace = answer.traces[0];
  byId("proof").hidden = !trace;
  if (!trace) return;
  const title = answer.readings.length ? `Proof of reading ${view.reading + 1}` : "The proof that got furthest";
  byId("proof-title").textContent = view.proof ? `Proof ${view.proof} of ${answer.proofs}` : answer.proofs === "1" ? "Proof" : title;
  byId("pager").hidden = answer.proofs === "1";
  byId("previous").ariaDisabled = String(!view.proof);
  byId("next").ariaDisabled = String(view.proof === answer.proofs);
  const picture = byId("picture");
  const drawn = answer.picture && new DOMParser().parseFromString(answer.picture, "image/svg+xml").documentElement;
  picture.replaceChildren(drawn || "This proof is too large to draw here.");
  const moments = new Map(trace.map((moment) => [String(moment.step), moment]));
  const steps = [...picture.querySelectorAll("[data-step]")].filter((step) => moments.has(step.dataset.step));
  steps.sort((a, b) => a.dataset.step - b.dataset.step);
  const select = (chosen) => {
    for (const step of steps) {
      step.classList.toggle("chosen", step.dataset.step === chosen.dataset.step);
      step.setAttribute("tabindex", step === chosen ? "0" : "-1");
    }
    showStep(moments.get(chosen.dataset.step));
  };
  picture.querySelector("svg")?.setAttribute("role", "group");
  for (const [index, step] of steps.entries()) {
    const moment = moments.get(step.dataset.step);
    step.setAttribute("role", "button");
    step.setAttribute("aria-label", `${moment.words.text} : ${moment.category}`);
    step.classList.add(moment.state);
    step.addEventListener("click", () => select(step));
    step.addEventListener("keydown", (event) => {
      const moves = { ArrowLeft: index - 1, ArrowUp: index - 1, ArrowRight: index + 1, ArrowDown: index + 1, Home: 0, End: steps.length - 1 };
      const next = steps[moves[event.key]];
      if (!next) return;
      event.preventDefault();
      select(next);
      next.focus();
    });
  }
  const first = steps.find((step) => step.classList.contains("failed")) ?? steps.at(-1);
  if (first) select(first);
  else showStep(trace.find((moment) => moment.state === "failed") ?? trace.at(-1));
}

function showStep(moment) {
  const states = { failed: "none: the evaluation fails here", "not-reached": "none: the evaluation did not get here" };
  const value = moment?.rule === "hypothesis" ? "assumed" : (states[moment?.state] ?? moment?.value ?? "too large to show");
  const rows = moment && {
    Step: `${moment.words.text} : ${moment.category}   (${moment.rule}${moment.cost ? `, cost ${moment.cost}` : ""})`.trimStart(),
    Term: moment.term,
    Value: value,
  };
  byId("step").replaceChildren(...Object.entries(rows ?? {}).flatMap(([name, text]) => [element("dt", {}, name), element("dd", {}, text)]));
}
