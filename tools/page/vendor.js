// What the page uses of other people's code. `bundle.js` makes one file of it.

export { defaultKeymap, history, historyKeymap, isolateHistory, undo } from "@codemirror/commands";
export { bracketMatching, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
export { setDiagnostics } from "@codemirror/lint";
export { EditorState } from "@codemirror/state";
export { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
export { classHighlighter } from "@lezer/highlight";
export { diff3Merge, diffIndices } from "node-diff3";
