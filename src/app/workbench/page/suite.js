// The grammar's suites, run on the edited grammar and set beside a run without the edits.

import { badge, button, byId, card, element } from "./dom.js";
import { section } from "./explanation.js";

/** `before` is the run without edits to the grammar; null if there are none. */
export function showSuites(now, before, actions) {
  const key = ({ file, line }) => `${file}:${line}`;
  const failedNow = new Set(now.failures.map(key));
  const failedBefore = new Set((before ?? now).failures.map(key));
  const broken = now.failures.filter((test) => !failedBefore.has(key(test)));
  const mended = before?.failures.filter((test) => !failedNow.has(key(test))) ?? [];
  const failing = now.failures.filter((test) => failedBefore.has(key(test)));

  const item = (test) => {
    const place = button(key(test), () => actions.goTo(test.file, test.line), { className: "link" });
    const differences = failedNow.has(key(test)) ? test.differences : [];
    const lines = differences.map(({ expected, found }) => element("div", {}, `expected ${expected}\nfound    ${found}`));
    return element("li", {}, place, " ", test.sentence, element("div", { className: "lines" }, ...lines));
  };
  const list = (title, tests) => (tests.length ? card(title, element("ul", {}, ...tests.map(item))) : "");
  const change = before && (broken.length || mended.length ? `your edits broke ${broken.length} and mended ${mended.length}` : "your edits change no result");
  const summary = badge(`${now.passed} passed, ${now.failures.length} failed`, now.failures.length ? "error" : "clean");
  byId("suite-answer").replaceChildren(
    element("p", { className: "verdict", role: "status" }, summary, element("span", { className: "counts" }, change)),
    now.errors.length ? section({ title: "A suite cannot be read", lines: now.errors }, actions) : "",
    list("Broken by your edits", broken),
    list("Mended by your edits", mended),
    list(before ? "Failing without your edits too" : "Failing", failing),
  );
}
