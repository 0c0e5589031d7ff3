// Comparing and merging versions of a file, line by line.

import { diff3Merge, diffIndices } from "./vendor/libraries.js";

/** Both sets of changes to `base`. Where they touch the same lines, both versions are kept. */
export function merge(mine, base, theirs, theirName) {
  const [myLines, baseLines, theirLines] = [mine, base, theirs].map((text) => text.split("\n"));
  const lines = diff3Merge(myLines, baseLines, theirLines).flatMap(({ ok, conflict }) => {
    return ok ?? ["% <<< this page", ...conflict.a, `% === ${theirName}`, ...conflict.b, "% >>>"];
  });
  return lines.join("\n");
}

/** The lines that were taken out, after `-`, and put in, after `+`. */
export function differences(before, after) {
  const changes = diffIndices(before.split("\n"), after.split("\n"));
  return changes.flatMap((change) => [
    ...change.buffer1Content.map((line) => `- ${line}`),
    ...change.buffer2Content.map((line) => `+ ${line}`),
  ]);
}
