// The picture of a proof, the step that is chosen in it, and the reduction of its term.

import { byId, element } from "./dom.js";
import { mathematics } from "./mathematics.js";

const STATES = { failed: "none: the evaluation fails here", "not-reached": "none: the evaluation did not get here" };

export function showProof(answer, choice) {
  const trace = answer.traces[0];
  byId("proof").hidden = !trace;
  showReduction(answer.reductions?.[0] ?? []);
  if (!trace) return;
  byId("proof-title").textContent = title(answer, choice);
  const picture = byId("picture");
  const drawn = answer.picture && new DOMParser().parseFromString(answer.picture, "image/svg+xml").documentElement;
  picture.replaceChildren(drawn || "This proof is too large to draw here.");
  picture.querySelector("svg")?.setAttribute("role", "group");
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

function title(answer, choice) {
  if (choice.proof) return `Proof ${choice.proof} of ${answer.proofs}`;
  if (answer.proofs === "1") return "Proof";
  return answer.readings.length ? `Proof of reading ${choice.reading + 1}` : "The proof that got furthest";
}

function showStep(moment) {
  const rows = {};
  if (moment) {
    const cost = moment.cost ? `, cost ${moment.cost}` : "";
    rows.Step = `${moment.words.text} : ${moment.category}   (${moment.rule}${cost})`.trimStart();
    rows.Term = moment.term;
    if (moment.type) rows.Type = mathematics(moment.type);
    if (moment.formula) rows.Formula = mathematics(moment.formula);
    else rows.Value = moment.rule === "hypothesis" ? "assumed" : (STATES[moment.state] ?? moment.value ?? "too large to show");
  }
  byId("step").replaceChildren(...Object.entries(rows).flatMap(([name, text]) => [element("dt", {}, name), element("dd", {}, text)]));
}

function showReduction(formulas) {
  byId("reduction").hidden = formulas.length < 2;
  byId("reduction-steps").replaceChildren(...formulas.map((formula) => element("li", {}, mathematics(formula))));
}
