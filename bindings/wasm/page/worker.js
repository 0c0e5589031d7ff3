// Runs tacg apart from the page. The first message is the compiled module, and each other a request.

import { GRAMMARS } from "./grammars.js";
import { initSync, Workbench } from "./tacg.js";

let workbench;

addEventListener("message", ({ data }) => {
  try {
    if (data.module) {
      initSync({ module: data.module });
      workbench = new Workbench(GRAMMARS);
    } else {
      postMessage({ answer: workbench.ask(data.route, data.query) });
    }
  } catch (error) {
    // A refusal is a string. Anything else has stopped tacg half-way, and it cannot go on.
    postMessage(typeof error === "string" ? { refusal: error } : { fault: String(error) });
  }
});
