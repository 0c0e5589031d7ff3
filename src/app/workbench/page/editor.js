// The text of one file at a time, in CodeMirror. Each file keeps its own history for undoing.

import { grammarLanguage, typedSymbols } from "./language.js";
import * as cm from "./vendor/libraries.js";

const TOO_LARGE = "% This file is too large to edit here.";

export class Editor {
  #view;
  #file = null;
  #states = new WeakMap();
  #edited;
  /** Whether a change comes from the file, and not from the user. */
  #isFollowing = false;

  /** `edited` is called with the file after each change, and whether an input method is composing. */
  constructor(parent, edited) {
    this.#view = new cm.EditorView({ parent });
    this.#edited = edited;
    parent.addEventListener("compositionend", () => setTimeout(() => edited(this.#file, false)));
  }

  get file() {
    return this.#file;
  }

  /** Shows a file, or brings the one that is shown up to date. */
  show(file) {
    if (file !== this.#file) {
      if (this.#file) this.#states.set(this.#file, this.#view.state);
      this.#file = file;
      this.#view.setState(this.#states.get(file) ?? this.#newState(file));
    }
    this.#follow(file.text ?? TOO_LARGE);
  }

  /** Puts the caret at a line and a column, both from 1. */
  goTo(line, column) {
    const anchor = this.#offset(line, column);
    this.#view.dispatch({ selection: { anchor }, effects: cm.EditorView.scrollIntoView(anchor, { y: "center" }) });
    this.#view.focus();
    this.#view.dom.scrollIntoView({ block: "nearest" });
  }

  /** Underlines those of the errors and warnings that are in the file shown. */
  mark(findings) {
    if (this.#view.composing) return;
    const own = findings.filter((finding) => finding.file === this.#file.name);
    const diagnostics = own.map(({ line, column, length, severity, message }) => {
      return { from: this.#offset(line, column), to: this.#offset(line, column + Math.max(length, 1)), severity, message };
    });
    this.#view.dispatch(cm.setDiagnostics(this.#view.state, diagnostics));
  }

  /** Columns count code points. */
  #offset(number, column) {
    const { doc } = this.#view.state;
    const line = doc.line(Math.min(Math.max(number, 1), doc.lines));
    return line.from + [...line.text].slice(0, column - 1).join("").length;
  }

  /** Changes only what differs, so that the caret stays, and as one step that can be undone. */
  #follow(text) {
    const shown = this.#view.state.doc.toString();
    if (shown === text) return;
    const most = Math.min(shown.length, text.length);
    let before = 0;
    while (before < most && shown[before] === text[before]) before++;
    let after = 0;
    while (before + after < most && shown.at(-1 - after) === text.at(-1 - after)) after++;
    this.#isFollowing = true;
    this.#view.dispatch({
      changes: { from: before, to: shown.length - after, insert: text.slice(before, text.length - after) },
      annotations: cm.isolateHistory.of("full"),
    });
    this.#isFollowing = false;
  }

  #newState(file) {
    const listener = cm.EditorView.updateListener.of((update) => {
      if (!update.docChanged || this.#isFollowing) return;
      file.edit(update.state.doc.toString());
      // The editor cannot be changed while it reports a change.
      queueMicrotask(() => this.#edited(file, update.view.composing));
    });
    return cm.EditorState.create({
      doc: file.text ?? TOO_LARGE,
      extensions: [
        cm.lineNumbers(),
        cm.highlightActiveLine(),
        cm.history(),
        cm.bracketMatching(),
        cm.keymap.of([...cm.defaultKeymap, ...cm.historyKeymap]),
        cm.syntaxHighlighting(cm.classHighlighter),
        cm.EditorState.readOnly.of(file.text === null),
        cm.EditorView.contentAttributes.of({ id: "text", "aria-label": file.name, "aria-describedby": "summary" }),
        file.kind === "grammar" ? grammarLanguage : [],
        typedSymbols,
        listener,
      ],
    });
  }
}
