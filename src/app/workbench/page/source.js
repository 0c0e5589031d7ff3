// The pane with the grammar's files: choosing one, reverting it, settling a change on disk, and the
// list of errors and warnings.

import { button, byId, counted, download, element } from "./dom.js";
import { Editor } from "./editor.js";
import { differences } from "./merge.js";
import { notify } from "./notices.js";
import { onKeptElsewhere } from "./storage.js";

const GROUPS = { grammar: "Grammar", model: "Model", suite: "Suites" };

export class SourcePane {
  #project = null;
  #findings = [];
  #editor;
  #changed;
  /** What the notices of changes on disk were last made from. */
  #outdated = "";

  /** `changed` is called once some file has another text. */
  constructor(changed) {
    this.#changed = changed;
    this.#editor = new Editor(byId("editor"), (file, isComposing) => {
      if (!isComposing) this.#settle();
    });
    byId("file").addEventListener("change", (event) => this.show(this.#project.files[event.target.value]));
    byId("save").addEventListener("click", () => download(this.#file.name.split(/[\\/]/).pop(), this.#file.text));
    byId("revert").addEventListener("click", () => this.#revert(this.#file));
    byId("restore").addEventListener("click", () => {
      const { text } = this.#file.versions.find(({ label }) => label === byId("versions").value);
      this.#file.replace(text, "restoring");
      this.#settle();
    });
    onKeptElsewhere((key) => {
      const file = this.#project?.files.find((file) => file.key === key);
      if (!file) return;
      file.catchUp();
      this.#settle();
    });
  }

  get #file() {
    return this.#editor.file;
  }

  open(project) {
    this.#project = project;
    this.#findings = [];
    this.show(project.files.find((file) => file.draft) ?? project.files[0]);
  }

  show(file) {
    this.#editor.show(file);
    this.#editor.mark(this.#findings);
    this.update();
  }

  goTo(name, line = 1, column = 1) {
    const file = this.#project.file(name);
    if (!file) return;
    this.show(file);
    this.#editor.goTo(line, column);
  }

  /** Marks errors and warnings in place, and lists them. */
  report(findings) {
    this.#findings = findings;
    this.#editor.mark(findings);
    const errors = findings.filter((finding) => finding.severity === "error").length;
    byId("summary").className = errors ? "error" : findings.length ? "warning" : "clean";
    byId("summary").textContent = `${counted(errors, "error")}, ${counted(findings.length - errors, "warning")}`;
    const item = ({ severity, file, line, column, message }) => {
      const place = element("span", { className: "place" }, `${file}:${line}`);
      const onclick = () => this.goTo(file, line, column);
      return element("li", { className: severity }, element("button", { onclick }, place, " ", message));
    };
    byId("findings").replaceChildren(...findings.map(item));
  }

  /** Brings the pane up to date with the files. */
  update() {
    const { files } = this.#project;
    this.#editor.show(files.includes(this.#file) ? this.#file : files[0]);
    const file = this.#file;
    this.#listFiles();
    byId("revert").ariaDisabled = String(!file.draft);
    // A download would go over the newer file, so the change must be settled first.
    byId("save").disabled = file.text === null || file.isOutdated;
    const versions = file.versions.filter(({ text }) => text !== file.text);
    byId("versions").replaceChildren(...versions.map(({ label }) => new Option(label, label)));
    byId("earlier").hidden = !versions.length;
    const outdated = files.filter((file) => file.isOutdated);
    const state = JSON.stringify(outdated.map(({ id, original }) => [id, original]));
    if (state !== this.#outdated) byId("outdated").replaceChildren(...outdated.map((file) => this.#choice(file)));
    this.#outdated = state;
  }

  #listFiles() {
    const { files } = this.#project;
    const option = (file) => {
      const remark = file.isGone ? " (no longer included)" : file.draft ? " (edited)" : "";
      return new Option(file.name + remark, String(files.indexOf(file)), false, file === this.#file);
    };
    const groups = Object.entries(GROUPS).map(([kind, label]) => {
      return element("optgroup", { label }, ...files.filter((file) => file.kind === kind).map(option));
    });
    byId("file").replaceChildren(...groups);
  }

  #choice(file) {
    const settleBy = (act) => () => {
      this.show(file);
      act();
      this.#settle();
      byId("text").focus();
    };
    const change = element("pre", {}, differences(file.draft.base, file.original).join("\n"));
    return element(
      "div",
      { className: "notice" },
      element("span", {}, `${file.name} has changed on disk since you began to edit it here.`),
      button("Merge both", settleBy(() => file.mergeWithOriginal()), { className: "merge" }),
      button("Keep my version", settleBy(() => file.edit(file.text, file.original)), { className: "mine" }),
      button("Use the file on disk", settleBy(() => file.replace(file.original, "reverting")), { className: "disk" }),
      element("details", { open: true }, element("summary", {}, "What changed on disk"), change),
    );
  }

  async #revert(file) {
    const { draft } = file;
    if (!draft) return;
    try {
      await this.#project.reload();
    } catch (error) {
      notify("trouble", error.message);
      return;
    }
    file.replace(file.original, "reverting");
    this.#settle();
    const undo = () => {
      notify("reverted", "");
      file.replace(draft.text, "undoing");
      file.edit(draft.text, draft.base);
      this.#settle();
    };
    notify("reverted", `${file.name} is reverted.`, { Undo: undo, Close: () => notify("reverted", "") });
  }

  #settle() {
    this.update();
    this.#changed();
  }
}
