// What the browser keeps between visits.

import { notify } from "./notices.js";

const PREFIX = "tacg ";

export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key));
  } catch {
    return null;
  }
}

/** Keeps a value, or forgets it if it is null. Says whether that worked. */
export function keep(key, value) {
  try {
    if (value === null) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    notify("storage", "This browser cannot keep your edits; download them before you leave.");
    return false;
  }
}

/** Calls `changed` with the key whenever another tab keeps something. */
export function onKeptElsewhere(changed) {
  addEventListener("storage", (event) => {
    if (event.key?.startsWith(PREFIX)) changed(event.key.slice(PREFIX.length));
  });
}
