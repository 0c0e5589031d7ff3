// What tacg says of a sentence: its verdict, its readings with their values, a proof and an explanation.

import { badge, byId, cells, counted, element, marked } from "./dom.js";
import { section } from "./explanation.js";
import { mathematics } from "./mathematics.js";
import { showProof } from "./proof.js";

/** Shows only a remark, where there is nothing to say of a sentence. */
export function showNoReadings(remark) {
  byId("verdict").replaceChildren(remark);
  byId("readings").replaceChildren();
  byId("sections").replaceChildren();
  byId("proof").hidden = true;
}

/** `choice` says which reading or proof is shown. */
export function showReadings(answer, choice, actions) {
  showVerdict(answer, choice);
  const list = byId("readings");
  const hadFocus = list.contains(document.activeElement);
  list.replaceChildren(...answer.readings.map((_, index) => reading(answer, index, choice, actions)));
  if (hadFocus) list.children[choice.reading]?.focus();
  showProof(answer, choice);
  const sections = [...answer.sections];
  if (answer.model_errors?.length) sections.unshift({ title: "The model gives no value", lines: answer.model_errors });
  // A section gives only the line of a place. The column of the word on it is in `lines`.
  const goTo = (file, line, column, text) => {
    const places = answer.lines.filter((place) => place.file === file && place.line === line);
    const place = places.find((place) => text.includes(place.text)) ?? places[0];
    actions.goTo(file, line, place?.word_column ?? column);
  };
  byId("sections").replaceChildren(...sections.map((one) => section(one, { ...actions, goTo })));
  // A failure's cause is what the user came for; a reading's proof comes before the other choices.
  if (answer.readings.length && !answer.model_errors?.length) byId("proof").after(byId("sections"));
  else byId("proof").before(byId("sections"));
}

function showVerdict(answer, choice) {
  const counts = [];
  if (choice.proof) counts.push(`proof ${choice.proof} of ${answer.proofs}`);
  else if (answer.proofs !== "0") counts.push(counted(answer.proofs, "proof"));
  if (answer.readings.length) counts.push(counted(answer.readings.length, "reading") + (answer.more ? " shown; there are more" : ""));
  const blamed = [
    ...answer.unknown.map((unknown) => unknown.word),
    ...answer.clashes.flatMap((clash) => clash.sides.map((side) => side.from)),
    ...(answer.failure?.attempts.slice(0, 1) ?? []).flatMap((it) => [it.value?.from, it.slot?.of, it.marker?.from, it.against?.from]),
  ];
  const words = blamed.filter((word) => word?.span && word.kind !== "rule");
  const ranges = words.map(({ span: [start, end] }) => ({ start, end, className: "error" }));
  byId("verdict").replaceChildren(
    badge(answer.verdict),
    element("span", { className: "counts" }, counts.join(", ")),
    ranges.length ? element("span", { className: "echo" }, ...marked(answer.input, ranges)) : "",
    answer.reason ? element("span", { className: "reason" }, answer.reason) : "",
  );
}

function reading(answer, index, choice, actions) {
  const { cost, term, formula, formula_error: formulaError } = answer.readings[index];
  const matrix = answer.matrices[index] ?? "too large to show";
  const made = element(
    "button",
    { className: "reading", onclick: () => actions.pick({ ...choice, reading: index }) },
    element("span", { className: "title" }, `Reading ${index + 1}`, element("small", {}, `cost ${cost}`)),
    formula ? mathematics(formula) : null,
    formulaError ? element("span", { className: "counts" }, `No formula: ${formulaError}`) : null,
    value(answer.values?.[index]),
    element("code", {}, term),
    formula && answer.formula_alone ? null : element("span", { className: "matrix" }, ...cells(matrix)),
  );
  made.ariaPressed = String(index === choice.reading);
  return made;
}

/** A reading's value in the model, with its witness or counterexample. */
function value(found) {
  if (!found) return null;
  const tone = found.value === "true" || found.value === "false" ? found.value : "value";
  return element("span", { className: "truth" }, badge(found.value, tone), " ", found.evidence);
}
