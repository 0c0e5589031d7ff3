// The grammar's files. A plain text area lies over a copy of its text that carries the line
// numbers and the marks, so that input methods, undo and screen readers work as they always do.

import { byId, counted, download, element, marked, onTyped } from "./dom.js";

/** A text area has only this kind of line end. */
const unified = (text) => text?.replace(/\r\n?/g, "\n") ?? null;

export class Editor {
  #files = [];
  #edits = {};
  #findings = [];
  #name = "";
  #target = 0;

  /** `changed` is called once the edits have changed. */
  constructor(changed) {
    const text = byId("text");
    text.addEventListener("input", () => {
      if (text.value === this.#original()) delete this.#edits[this.#name];
      else this.#edits[this.#name] = text.value;
      this.#target = 0;
      this.#paint();
    });
    onTyped(text, changed);
    byId("file").addEventListener("change", (event) => this.show(event.target.value));
    byId("save").addEventListener("click", () => download(this.#name.split(/[\\/]/).pop(), text.value));
    byId("revert").addEventListener("click", () => {
      if (!confirm(`Throw away your edits to ${this.#name}?`)) return;
      delete this.#edits[this.#name];
      this.show(this.#name);
      changed();
    });
  }

  /** `edits`, from file names to texts, is kept up to date from now on. */
  open(files, edits) {
    this.#files = files.map(({ name, text }) => ({ name, text: unified(text) }));
    this.#edits = edits;
    this.#findings = [];
    byId("file").replaceChildren(...files.map(({ name }) => new Option(name, name)));
    this.show((files.find(({ name }) => Object.hasOwn(edits, name)) ?? files[0]).name);
  }

  #original() {
    return this.#files.find((file) => file.name === this.#name).text;
  }

  has(name) {
    return this.#files.some((file) => file.name === name && file.text !== null);
  }

  show(name) {
    this.#name = byId("file").value = name;
    this.#target = 0;
    const text = Object.hasOwn(this.#edits, name) ? this.#edits[name] : this.#original();
    byId("text").value = text ?? "% This file is too large to edit here.";
    byId("text").readOnly = byId("save").disabled = text === null;
    this.#paint();
    byId("editor").scrollTo(0, 0);
  }

  /** Puts the caret at a line and a column, both from 1. */
  goTo(name, line, column = 1) {
    if (!this.has(name)) return;
    if (name !== this.#name) this.show(name);
    const text = byId("text");
    const lines = text.value.split("\n").slice(0, line);
    lines.push([...lines.pop()].slice(0, column - 1).join(""));
    const offset = lines.join("\n").length;
    text.setSelectionRange(offset, offset);
    text.focus({ preventScroll: true });
    this.#target = line;
    this.#paint();
    byId("backdrop").children[line - 1]?.scrollIntoView({ block: "center", inline: "start" });
  }

  /** Marks errors and warnings in place, and lists them. */
  report(findings) {
    this.#findings = findings;
    const errors = findings.filter((finding) => finding.severity === "error").length;
    const summary = byId("summary");
    summary.className = errors ? "error" : findings.length ? "warning" : "clean";
    summary.textContent = `${counted(errors, "error")}, ${counted(findings.length - errors, "warning")}`;
    const item = ({ severity, file, line, column, message }) => {
      const place = element("span", { className: "place" }, `${file}:${line}`);
      const onclick = () => (file === "goal" ? byId("goal").focus() : this.goTo(file, line, column));
      return element("li", { className: severity }, element("button", { onclick }, place, " ", message));
    };
    byId("findings").replaceChildren(...findings.map(item));
    this.#paint();
  }

  #paint() {
    const own = this.#findings.filter((finding) => finding.file === this.#name);
    const backdrop = byId("backdrop");
    const lines = byId("text").value.split("\n");
    lines.forEach((text, index) => {
      const found = own.filter((finding) => finding.line === index + 1);
      const ranges = found.map(({ column, length, severity }) => {
        return { start: column - 1, end: column - 1 + Math.max(length, 1), className: severity };
      });
      const className = found[0]?.severity ?? (index + 1 === this.#target ? "target" : "");
      // Only the lines that differ are made again, which keeps a long file quick to edit.
      const key = JSON.stringify([text, ranges, className]);
      const old = backdrop.children[index];
      if (old?.key === key) return;
      const comment = ranges.length ? null : /^(?:[^%"]|"[^"]*")*(?=%)/.exec(text);
      if (comment) ranges.push({ start: [...comment[0]].length, end: Infinity, className: "comment" });
      const row = element("div", { className, key }, ...marked(text, ranges));
      if (old) old.replaceWith(row);
      else backdrop.append(row);
    });
    while (backdrop.children.length > lines.length) backdrop.lastChild.remove();
    for (const option of byId("file").options) {
      option.text = option.value + (Object.hasOwn(this.#edits, option.value) ? " (edited)" : "");
    }
    byId("revert").disabled = !Object.hasOwn(this.#edits, this.#name);
  }
}
