// Small helpers. Whatever users wrote enters the page through `element`, and so only as text.

export const byId = (id) => document.getElementById(id);

/** An element with some properties, and children that are nodes or texts. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== null && child !== undefined));
  return made;
}

/** The children for a text in which some ranges of code points are marked with a class. */
export function marked(text, ranges) {
  const characters = [...text];
  const children = [];
  let done = 0;
  for (const { start, end, className } of ranges.toSorted((a, b) => a.start - b.start)) {
    if (start < done) continue;
    children.push(characters.slice(done, start).join(""));
    children.push(element("mark", { className }, characters.slice(start, end).join("") || " "));
    done = end;
  }
  return [...children, characters.slice(done).join("")];
}

export function counted(count, noun) {
  return `${count} ${noun}${String(count) === "1" ? "" : "s"}`;
}

export function download(name, text) {
  const address = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** Calls `changed` as the user types, but not while an input method is still composing. */
export function onTyped(field, changed) {
  field.addEventListener("input", (event) => event.isComposing || changed());
  field.addEventListener("compositionend", changed);
}
