// A grammar as the page holds it: its files with their drafts, and what the user typed beside them.

import { File, unified } from "./file.js";
import { notify } from "./notices.js";
import { keep, recall } from "./storage.js";
import { ask } from "./transport.js";

export class Project {
  /** @type {File[]} */
  files = [];
  examples = [];
  hasCases = false;
  /** Changes whenever a file changes on disk. */
  version = null;
  #id = "";
  #visit;

  constructor(name, visit) {
    this.name = name;
    this.#visit = visit;
  }

  /** With the `edits` of a link, the user's own drafts are neither read nor written. */
  static async open(name, edits = null) {
    const project = new Project(name, edits && `from a link, ${new Date().toLocaleString()}`);
    project.#take(await ask("open", { grammar: name, edits: edits ?? {} }));
    if (edits) project.#takeEdits(edits);
    else project.#recover();
    return project;
  }

  get isFromLink() {
    return Boolean(this.#visit);
  }

  file(name) {
    return this.files.find((file) => file.name === name);
  }

  ofKind(kind) {
    return this.files.filter((file) => file.kind === kind && !file.isGone);
  }

  /** The edited texts by file name, of some kinds of file. */
  edits(kinds = ["grammar", "model", "suite"]) {
    const edited = this.files.filter((file) => file.draft && kinds.includes(file.kind));
    return Object.fromEntries(edited.map((file) => [file.name, file.text]));
  }

  /** Lists the files again, as the disk and the edited `include`s now have them. */
  async reload() {
    this.#take(await ask("open", { grammar: this.name, edits: this.edits(["grammar"]) }));
  }

  /** The sentence, the goal and the rest, as they were last left. */
  get typed() {
    return this.#visit ? {} : (recall(`typed ${this.#id}`) ?? this.#typedInOldForm());
  }

  remember(typed) {
    if (this.#visit) return;
    keep(`typed ${this.#id}`, typed);
    // So that a draft can be found again after its file has been renamed.
    const known = new Map([...(recall(`files ${this.#id}`) ?? []), ...this.files].map((file) => [file.id, file]));
    const edited = [...known.values()].filter(({ id }) => recall(`file ${id}`));
    keep(`files ${this.#id}`, edited.map(({ name, id, kind }) => ({ name, id, kind })));
  }

  #take(opened) {
    this.#id = opened.id;
    this.examples = opened.examples;
    this.hasCases = opened.has_cases;
    this.version = opened.version;
    const listed = [...opened.files, ...opened.models, ...opened.suites].map((listing) => {
      const file = this.files.find(({ id }) => id === listing.id) ?? new File(listing, this.#visit);
      file.name = listing.name;
      file.setOriginal(listing.text);
      return file;
    });
    const gone = this.files.filter((file) => file.draft && !listed.includes(file));
    for (const file of gone) file.isGone = true;
    this.files = [...listed, ...gone];
  }

  #takeEdits(edits) {
    const missing = Object.keys(edits).filter((name) => !this.file(name));
    for (const file of this.files.filter(({ name }) => Object.hasOwn(edits, name))) {
      file.draft = { text: unified(edits[file.name]), base: file.original };
    }
    if (missing.length) notify("files", `The link has edits to files that are not here: ${missing.join(", ")}.`);
  }

  /** Finds the drafts of files that the grammar has lost, and those that tacg 0.1 kept. */
  #recover() {
    for (const listing of recall(`files ${this.#id}`) ?? []) {
      const file = new File(listing, null);
      file.isGone = true;
      if (file.draft && !this.files.some(({ id }) => id === file.id)) this.files.push(file);
    }
    // Those were kept by name, so they may be another project's. They are offered, not applied.
    const old = Object.entries(recall(`draft ${this.name}`)?.edits ?? {});
    const offered = old.filter(([name, text]) => this.file(name)?.setAside("kept by an earlier tacg", text));
    if (offered.length && !recall(`typed ${this.#id}`)) {
      const names = offered.map(([name]) => name).join(", ");
      notify("files", `An earlier tacg kept your edits to ${names}. They are under "Earlier versions".`);
    }
  }

  #typedInOldForm() {
    const sentence = recall(`draft ${this.name}`)?.sentence;
    return sentence ? { sentence } : {};
  }
}
