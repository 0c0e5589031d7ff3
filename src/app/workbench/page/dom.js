// Small helpers. Whatever users wrote enters the page through `element`, and so only as text.

/** @type {(id: string) => any} */
export const byId = (id) => document.getElementById(id);

/** An element with some properties, and children that are nodes or texts. */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== null && child !== undefined));
  return made;
}

const NAMESPACES = { svg: "http://www.w3.org/2000/svg", math: "http://www.w3.org/1998/Math/MathML" };

/** An element of SVG or MathML, with some attributes. */
export function foreign(language, tag, attributes = {}, ...children) {
  const made = document.createElementNS(NAMESPACES[language], tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(label, onclick, properties = {}) {
  return element("button", { onclick, ...properties }, label);
}

/** A table with a row of headings. */
export function table(headings, rows) {
  const head = element("tr", {}, ...headings.map((heading) => element("th", { scope: "col" }, heading)));
  const body = rows.map((cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, cell))));
  return element("div", { className: "scroller", tabIndex: 0 }, element("table", {}, head, ...body));
}

export function card(title, ...children) {
  return element("section", { className: "card" }, element("h2", {}, title), ...children);
}

/** A verdict, a relation or a value, in its colour. */
export function badge(text, tone = text) {
  return element("strong", { className: `badge ${tone}` }, text);
}

/** Text laid out for a terminal, with each wide character held to two columns. */
export function cells(text) {
  const wide = /([\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60\u{20000}-\u{3ffff}])/u;
  if (text.length > 20_000) return [text];
  return text.split(wide).map((part, index) => (index % 2 ? element("span", { className: "wide" }, part) : part));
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
