// The bundled grammars, each fetched when one of its files is first needed.

import { GRAMMARS } from "./grammars.js";

const fetched = new Map();

/** The loader cannot wait for a promise, and a worker may block. A failure is thrown through it. */
function files(grammar) {
  if (!GRAMMARS.includes(grammar)) return {};
  if (!fetched.has(grammar)) {
    const request = new XMLHttpRequest();
    request.open("GET", `lexicon/${grammar}.json`, false);
    request.send();
    if (request.status !== 200) throw new Error(`the grammar ${grammar} cannot be fetched (status ${request.status})`);
    fetched.set(grammar, JSON.parse(request.responseText));
  }
  return fetched.get(grammar);
}

export function filesOf(grammar) {
  return JSON.stringify(files(grammar));
}

export function textOf(path) {
  const own = files(path.split("/")[0]);
  return Object.hasOwn(own, path) ? own[path] : undefined;
}
