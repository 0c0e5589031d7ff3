// Who did what to whom: a table of predicates and their arguments, and the text with arcs.

import { badge, byId, card, element, foreign, table } from "./dom.js";

/** In pixels. */
const FONT = 18;
const LEVEL = 22;
const MARGIN = 8;

const slice = (letters, range) => letters.slice(range[0], range[1]).join("");

/** `answers` are those of `tacg cases`, one a line of the text. */
export function showCases(answers) {
  byId("cases-answer").replaceChildren(...answers.flatMap((answer) => {
    const letters = [...answer.input];
    const all = [...answer.cases, ...answer.indirect.map((one) => ({ ...one, isIndirect: true }))];
    const reason = answer.reason && element("span", { className: "reason" }, answer.reason);
    const verdict = element("p", { className: "verdict" }, badge(answer.verdict), reason);
    const pictures = sentences(answer.input, all).map((range) => arcs(letters, range, all));
    return [verdict, card("Predicates and arguments", rows(letters, answer.predicates ?? [], all)), card("Arcs", ...pictures)];
  }));
}

function rows(letters, predicates, all) {
  const byStart = new Map([...all, ...predicates].map((predicate) => [predicate.pred[0], predicate]));
  const sorted = [...byStart.values()].sort((a, b) => a.pred[0] - b.pred[0]);
  const lines = sorted.flatMap((predicate) => {
    const { lemma, factuality, polarity, tense, voice = [], modality = [] } = predicate;
    const form = [polarity === "negative" && polarity, tense, ...voice, ...modality].filter(Boolean).join(", ");
    const heading = [element("strong", {}, lemma), factuality ? badge(factuality) : "", form];
    const own = all.filter(({ pred }) => pred[0] === predicate.pred[0]).sort((a, b) => a.arg[0] - b.arg[0]);
    if (!own.length) return [[...heading, "", "", "", ""]];
    return own.map((one, index) => {
      const phrase = slice(letters, one.phrase);
      const argument = [one.case, one.role ?? "", one.isIndirect ? `(${phrase})` : phrase, one.confidence?.toFixed(2) ?? ""];
      return [...(index ? ["", "", ""] : heading), ...argument];
    });
  });
  return table(["Predicate", "Factuality", "Form", "Case", "Role", "Argument", "Confidence"], lines);
}

/** The ranges of code points that are drawn apart: sentences, joined where an arc leads across. */
function sentences(text, all) {
  const ranges = [];
  let start = 0;
  let end = 0;
  for (const { segment } of new Intl.Segmenter(undefined, { granularity: "sentence" }).segment(text)) {
    end += [...segment].length;
    if (all.some(({ pred, arg }) => pred[0] < end !== arg[0] < end)) continue;
    ranges.push([start, end]);
    start = end;
  }
  return ranges;
}

function arcs(letters, range, all) {
  const [start, end] = range;
  const edges = [MARGIN];
  for (const letter of letters.slice(start, end)) edges.push(edges.at(-1) + (letter < "\u1100" ? 0.6 : 1) * FONT);
  const middle = ([from, to]) => (edges[from - start] + edges[Math.min(to, end) - start]) / 2;
  const own = all.filter(({ pred }) => start <= pred[0] && pred[0] < end);
  const spans = own.map((one) => ({ one, from: middle(one.pred), to: middle(one.arg), level: 1 }));
  spans.sort((a, b) => Math.abs(a.from - a.to) - Math.abs(b.from - b.to));
  for (const [index, span] of spans.entries()) {
    const overlaps = ({ from, to }) => Math.min(from, to) < Math.max(span.from, span.to) && Math.min(span.from, span.to) < Math.max(from, to);
    span.level = 1 + Math.max(0, ...spans.slice(0, index).filter(overlaps).map(({ level }) => level));
  }
  const floor = MARGIN + LEVEL * Math.max(0, ...spans.map(({ level }) => level));
  const svg = (tag, attributes, ...children) => foreign("svg", tag, attributes, ...children);
  const arc = ({ one, from, to, level }) => {
    const top = floor - LEVEL * level;
    const bend = floor - (LEVEL * level * 4) / 3;
    return svg(
      "g",
      { class: one.isIndirect ? "arc indirect" : "arc" },
      svg("title", {}, `${one.lemma} ${one.case} ${slice(letters, one.phrase)}`),
      svg("path", { d: `M${from} ${floor} C${from} ${bend} ${to} ${bend} ${to} ${floor}` }),
      svg("polygon", { points: `${to - 3},${floor - 6} ${to + 3},${floor - 6} ${to},${floor + 1}` }),
      svg("text", { x: (from + to) / 2, y: top + 4 }, one.case),
    );
  };
  const letter = (text, index) => {
    const isPredicate = own.some(({ pred }) => pred[0] <= start + index && start + index < pred[1]);
    const x = (edges[index] + edges[index + 1]) / 2;
    return svg("text", { x, y: floor + FONT + 2, "font-size": FONT, class: isPredicate ? "predicate" : "" }, text);
  };
  const size = { width: edges.at(-1) + MARGIN, height: floor + FONT + MARGIN };
  const label = { role: "img", "aria-label": slice(letters, [start, end]) };
  const picture = svg("svg", { ...size, ...label, class: "arcs" }, ...spans.map(arc), ...letters.slice(start, end).map(letter));
  return element("div", { className: "scroller", tabIndex: 0 }, picture);
}
