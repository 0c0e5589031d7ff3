// Sets a formula or a type in MathML: variables in italics, constants upright, operators spaced.

import { element, foreign } from "./dom.js";

const TOKEN = /"(?:\\.|[^"\\])*"|->|[λ∀∃ι¬∧∨→↔=≠<≤>≥×()⟨⟩,.:]|[^\s"λ∀∃ι¬∧∨→↔=≠<≤>≥×()⟨⟩,.:]+/gu;
const BINDERS = ["λ", "∀", "∃", "ι"];
const RELATIONS = ["∧", "∨", "→", "↔", "=", "≠", "<", "≤", ">", "≥", "×"];
const BRACKETS = ["(", ")", "⟨", "⟩", "¬", ":"];
/** A longer formula is shown as plain text, which is quicker. */
const LONGEST = 20_000;

const node = (tag, text, attributes = {}) => foreign("math", tag, attributes, text);
const operator = (text, before, after) => node("mo", text, { lspace: `${before}em`, rspace: `${after}em`, stretchy: "false" });

function name(text, isVariable) {
  if (/^\d+$/.test(text)) return node("mn", text);
  const [, letter, index] = /^(\p{L})(\d*)$/u.exec(text) ?? [];
  if (!isVariable || !letter) return node("mi", text, { mathvariant: "normal" });
  return index ? foreign("math", "msub", {}, node("mi", letter), node("mn", index)) : node("mi", letter);
}

/** MathML does not break lines, so the formula is set in pieces that end where a line may. */
export function mathematics(text) {
  const whole = element("span", { className: "mathematics", role: "math", ariaLabel: text });
  if (text.length > LONGEST) return element("span", {}, text);
  const variables = new Set();
  let piece = null;
  let isBinding = false;
  let previous = "";
  for (const token of text.replaceAll("->", "→").match(TOKEN) ?? []) {
    piece ??= whole.appendChild(foreign("math", "math"));
    if (BINDERS.includes(token)) {
      isBinding = true;
      piece.append(operator(token, 0, 0));
    } else if (token === "." || token === "," || RELATIONS.includes(token)) {
      const isRelation = RELATIONS.includes(token);
      isBinding &&= token !== ".";
      piece.append(operator(token, isRelation ? 0.28 : 0, 0), foreign("math", "mspace", { width: isRelation ? "0.28em" : "0.2em" }));
      piece = null;
    } else if (BRACKETS.includes(token)) {
      piece.append(operator(token, 0, 0));
    } else {
      if (isBinding && previous !== ":") variables.add(token);
      if (isBinding && !BINDERS.includes(previous) && previous !== ":") piece.append(foreign("math", "mspace", { width: "0.17em" }));
      piece.append(name(token, variables.has(token)));
    }
    previous = token;
  }
  return whole;
}
