// Usage: node fuzz/links.mjs [SECONDS]. Fuzzes the reader of the page's links, which is in JavaScript.
// A link is refused with one of the reader's own messages, or gives a state that can be a link again.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

const source = readFileSync(new URL("../src/app/workbench/page/links.js", import.meta.url), "base64");
const { pack, unpack } = await import(`data:text/javascript;base64,${source}`);

const STATE = {
  grammar: "montague", sentence: "太郎 sings", goal: "s", premises: "a\nb", hypothesis: "c", proof: "12", view: "readings",
  style: "natural", reading: 1, edits: { "montague/main.tacg": "a : np\\s" },
};
const VALUES = ["null", "true", "0", "-1", "-0", "1.5", "1e400", '""', '"0"', '"\\ud800"', "[]", '["a"]', "{}", '{"__proto__":"a"}'];
const REFUSALS = ["it is too large", "it is damaged", "it is damaged, perhaps cut short"];

const below = (bound) => Math.floor(Math.random() * bound);
const pick = (list) => list[below(list.length)];
const linkOf = (bytes) => `#state=${Buffer.from(bytes).toString("base64url")}`;

/** Replaces a few characters, or cuts the text short. */
function damage(text) {
  const at = below(text.length);
  const rest = pick(["", text.slice(at + below(4)), text.slice(below(text.length))]);
  return text.slice(0, at) + pick(["", String.fromCharCode(below(128)), pick(VALUES)]) + rest;
}

/** A link that is changed in a value, in its JSON, in its compressed bytes or in its address. */
function changedLink() {
  let json = JSON.stringify(STATE);
  for (let changes = below(4); changes > 0; changes--) {
    const key = pick([...Object.keys(STATE), "montague/main.tacg"]);
    json = json.replace(new RegExp(`("${key}":)("[^"]*"|\\d+|\\{[^}]*\\})`), `$1${pick(VALUES)}`);
  }
  switch (below(8)) {
    case 0: return linkOf(deflateSync(damage(json)));
    case 1: return linkOf(Buffer.from(damage(deflateSync(json).toString("latin1")), "latin1"));
    case 2: return damage(linkOf(deflateSync(json)));
    case 3: return linkOf(deflateSync(pick([...VALUES, "[".repeat(100_000), json + " ".repeat(3 << 20)])));
    default: return linkOf(deflateSync(json));
  }
}

async function check(link) {
  let state;
  try {
    state = await unpack(link);
  } catch (error) {
    assert.ok(REFUSALS.includes(error.message), error.stack);
    return;
  }
  const { edits, reading, ...texts } = state;
  assert.ok([...Object.values(texts), ...Object.values(edits)].every((text) => typeof text === "string"));
  assert.ok(Number.isSafeInteger(reading) && reading >= 0);
  assert.equal(JSON.stringify(await unpack(await pack(state))), JSON.stringify(state));
}

const end = Date.now() + 1000 * Number(process.argv[2] ?? 600);
let executions = 0;
for (; Date.now() < end; executions++) {
  const link = changedLink();
  await check(link).catch((error) => {
    console.error(link);
    throw error;
  });
}
console.log(`${executions} links`);
