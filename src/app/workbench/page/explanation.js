// The parts of an explanation, in which each place in the grammar is a link.

import { button, card, cells, element } from "./dom.js";

const escaped = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** A place is told by the names of the files, since a path can hold any character. */
export function linked(line, actions) {
  const names = actions.fileNames().toSorted((a, b) => b.length - a.length);
  const place = new RegExp(`(${names.map(escaped).join("|")}):(\\d+)(?::(\\d+))?`, "g");
  const children = [];
  let done = 0;
  for (const { 0: text, 1: file, 2: number, 3: column, index } of line.matchAll(place)) {
    const goTo = () => actions.goTo(file, Number(number), Number(column ?? 1), line);
    children.push(...cells(line.slice(done, index)), button(text, goTo, { className: "link" }));
    done = index + text.length;
  }
  return [...children, ...cells(line.slice(done))];
}

export function section({ title, lines }, actions) {
  const rows = lines.map((line) => element("div", {}, ...linked(line, actions)));
  return card(title, element("div", { className: "lines" }, ...rows));
}
