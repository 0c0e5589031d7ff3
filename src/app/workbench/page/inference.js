// What follows from premises: the relation, each sentence's formula, and the evidence.

import { badge, byId, card, element, table } from "./dom.js";
import { section } from "./explanation.js";
import { mathematics } from "./mathematics.js";

/** `sentences` are the premises and then the hypothesis. */
export function showInference(answer, sentences, actions) {
  const row = (sentence, index) => {
    const formula = answer.formulas?.[index];
    return [index + 1 < sentences.length ? `${index + 1}` : "∴", sentence, formula ? mathematics(formula) : ""];
  };
  const reason = answer.reason && element("span", { className: "reason" }, answer.reason);
  byId("inference-answer").replaceChildren(
    element("p", { className: "verdict", role: "status" }, badge(answer.relation ?? answer.verdict), reason),
    card("Formulas", table(["", "Sentence", "Formula"], sentences.map(row))),
    answer.evidence_lines.length ? section({ title: "Evidence", lines: answer.evidence_lines }, actions) : "",
  );
}
