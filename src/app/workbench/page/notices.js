// Messages above the sentence. Each has a topic, and replaces the last one of that topic.

import { button, byId, element } from "./dom.js";

/** `actions` go from the labels of buttons to what they do. An empty text takes the notice away. */
export function notify(topic, text, actions = {}) {
  const id = `notice-${topic}`;
  byId(id)?.remove();
  if (!text) return;
  const buttons = Object.entries(actions).map(([label, act]) => button(label, act));
  byId("notices").append(element("p", { id, className: "notice" }, element("span", {}, text), ...buttons));
}
