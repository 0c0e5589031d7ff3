// The grammar language in the editor: its colours, and typing its symbols.

import { EditorView, StreamLanguage } from "./vendor/libraries.js";

const KEYWORDS = /^(rule|sort|cat|let|start|include|logic|gaps|type|const|axiom|sense|translate|morph|guess|spell|class|weigh|group|tag|beam|tokens|depend|principle|inert|model)(?=\s+[^\s:,])/;
const MARKS = /^(:=|->|<=|=>|\.\.\.|[:;=@\\/*|&<>λ∀∃ι∧∨¬→↔≠≤≥↑↓⊙□ˇ^⊆⊥⊓⊔∈⟦⟧])/;
const NAME = /^[^\s()[\]{}<>,:;|&=.\\/*@%"∧∨¬→↔↑↓⊙⟦⟧]+/;

/** `part` says whether the tokens are an entry's words, its category or its meaning. */
function token(stream, state) {
  if (stream.sol() && /\S/.test(stream.peek())) {
    const isKeyword = stream.match(KEYWORDS);
    state.part = isKeyword ? "category" : "words";
    if (isKeyword) return "keyword";
  }
  if (stream.eatSpace()) return null;
  if (stream.match(/^%.*/)) return "comment";
  if (stream.match(/^"(\\.|[^"\\])*"?/)) return "string";
  if (stream.match(MARKS)) {
    const mark = stream.current();
    if (mark === ":" && state.part === "words") state.part = "category";
    if (mark === "=" || mark === ":=") state.part = "meaning";
    return "operator";
  }
  if (!stream.match(NAME)) {
    stream.next();
    return null;
  }
  const name = stream.current();
  if (name.startsWith("$")) return "atom";
  if (state.part === "words") return "labelName";
  if (/^[A-Z_]/.test(name)) return "variableName";
  if (/^\d+$/.test(name)) return "number";
  return state.part === "category" ? "typeName" : null;
}

export const grammarLanguage = StreamLanguage.define({
  startState: () => ({ part: "words" }),
  token,
  languageData: { commentTokens: { line: "%" } },
});

const SYMBOLS = {
  lambda: "λ", forall: "∀", exists: "∃", iota: "ι", and: "∧", wedge: "∧", land: "∧", or: "∨", vee: "∨", lor: "∨",
  not: "¬", neg: "¬", to: "→", implies: "→", iff: "↔", neq: "≠", leq: "≤", geq: "≥", in: "∈", langle: "⟨", rangle: "⟩",
  pi: "π", sqcap: "⊓", sqcup: "⊔", subseteq: "⊆", bot: "⊥", top: "⊤", up: "↑", uparrow: "↑", down: "↓", downarrow: "↓",
  wrap: "⊙", odot: "⊙", box: "□", split: "ˇ", llbracket: "⟦", rrbracket: "⟧",
};
/** These stand right before what they apply to, so the space that ends their name is used up. */
const TIGHT = "λ∀∃ι¬↑↓⊙□ˇ⟨π⟦";

/** Turns `\forall` into its symbol once the name has ended. Undoing gives the name back. */
export const typedSymbols = EditorView.inputHandler.of((view, from, to, typed) => {
  if (view.composing || from !== to || !/^[ (\\^]$/.test(typed)) return false;
  const line = view.state.doc.lineAt(from);
  const [written, name] = /\\([a-z]+)$/.exec(line.text.slice(0, from - line.from)) ?? [];
  if (!written || !Object.hasOwn(SYMBOLS, name)) return false;
  const symbol = SYMBOLS[name];
  const insert = typed === " " && TIGHT.includes(symbol) ? symbol : symbol + typed;
  const start = from - written.length;
  view.dispatch({ changes: { from, insert: typed }, selection: { anchor: from + 1 }, userEvent: "input.type" });
  view.dispatch({
    changes: { from: start, to: from + 1, insert },
    selection: { anchor: start + insert.length },
    userEvent: "input.complete",
  });
  return true;
});
