// One file of a grammar, and the user's draft of it. No text that the user typed is ever dropped:
// it is merged with what another tab wrote, or set aside among the file's earlier versions.

import { merge } from "./merge.js";
import { keep, recall } from "./storage.js";

/** How many earlier versions of a file are kept. */
const VERSIONS = 10;

/** The editor has only this kind of line end. */
export const unified = (text) => text?.replace(/\r\n?/g, "\n") ?? null;

export class File {
  /** The text without edits, as it now is. It is null if the file is too large to edit. */
  original = "";
  /** The edited `text`, and the original that it began from, its `base`. Null if there are no edits. */
  draft = null;
  /** Whether the grammar no longer has this file. */
  isGone = false;
  /** The draft that the browser held when this tab last looked. */
  #stored = null;
  /** Names the visit, if the file is seen through a link. Its edits are then not the user's draft. */
  #visit;

  /** `id` is the file's real path; `kind` is "grammar", "model" or "suite". */
  constructor({ name, id, kind }, visit) {
    this.name = name;
    this.id = id;
    this.kind = kind;
    this.#visit = visit;
    if (!visit) this.draft = this.#stored = recall(this.key);
  }

  get key() {
    return `file ${this.id}`;
  }

  get text() {
    return this.draft?.text ?? this.original;
  }

  /** Whether the original has changed under the draft. */
  get isOutdated() {
    return this.draft !== null && !this.isGone && this.original !== null && this.draft.base !== this.original;
  }

  /** Texts that the file once had, the latest first, each with a `label`. */
  get versions() {
    return recall(`versions ${this.id}`) ?? [];
  }

  setOriginal(text) {
    this.original = unified(text);
    this.isGone = false;
    if (this.draft?.text === this.original) this.edit(this.original);
  }

  /** `base` is given when the user has dealt with a change of the original. */
  edit(text, base = this.draft?.base ?? this.original) {
    this.draft = { text, base };
    this.catchUp();
    if (this.draft?.text === this.original) this.draft = null;
    if (this.#visit) this.setAside(this.#visit, this.text);
    else if (keep(this.key, this.draft)) this.#stored = this.draft;
  }

  /** Takes in what other tabs have written since this one last looked. */
  catchUp() {
    if (this.#visit) return;
    const stored = recall(this.key);
    if (JSON.stringify(stored) === JSON.stringify(this.#stored)) return;
    const common = this.#stored?.text ?? this.original;
    const theirs = stored?.text ?? this.original;
    if (this.text === common || this.text === theirs) this.draft = stored;
    else this.draft = { ...this.draft, text: merge(this.text, common, theirs, "another tab") };
    this.#stored = stored;
  }

  /** Puts another text in the draft's place, and sets the draft aside. */
  replace(text, reason) {
    this.catchUp();
    if (this.draft) this.setAside(`before ${reason}, ${new Date().toLocaleString()}`, this.text);
    this.edit(text, this.original);
  }

  mergeWithOriginal() {
    this.catchUp();
    if (this.draft) this.replace(merge(this.text, this.draft.base, this.original, "on disk"), "merging");
  }

  /** A version with the same label or the same text gives way. */
  setAside(label, text) {
    const others = this.versions.filter((version) => version.label !== label && version.text !== text);
    return keep(`versions ${this.id}`, [{ label, text }, ...others].slice(0, VERSIONS));
  }
}
