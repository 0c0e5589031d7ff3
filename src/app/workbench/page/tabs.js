// The row of tabs above the answer.

import { byId } from "./dom.js";

const VIEWS = ["cases", "readings", "inference", "suite"];

const offered = () => VIEWS.filter((view) => !byId(`${view}-tab`).hidden);

export function currentView() {
  return VIEWS.find((view) => !byId(`${view}-panel`).hidden);
}

/** Shows a view or, if the grammar has none of that name, the first that it has. */
export function showView(wanted) {
  const chosen = offered().includes(wanted) ? wanted : offered()[0];
  for (const view of VIEWS) {
    byId(`${view}-tab`).ariaSelected = String(view === chosen);
    byId(`${view}-tab`).tabIndex = view === chosen ? 0 : -1;
    byId(`${view}-panel`).hidden = view !== chosen;
  }
  byId("input").hidden = chosen !== "cases" && chosen !== "readings";
}

export function onViewChosen(chosen) {
  const choose = (view) => {
    showView(view);
    byId(`${view}-tab`).focus();
    chosen();
  };
  for (const view of VIEWS) byId(`${view}-tab`).addEventListener("click", () => choose(view));
  byId("tabs").addEventListener("keydown", (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by) choose(offered().at((offered().indexOf(currentView()) + by) % offered().length));
  });
}
