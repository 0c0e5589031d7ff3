// The links that each release made still give their state. Run it with `node`.

import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";

const source = readFileSync(new URL("../../src/app/workbench/page/links.js", import.meta.url), "base64");
const { unpack } = await import(`data:text/javascript;base64,${source}`);

const files = readdirSync(new URL(".", import.meta.url)).map((release) => new URL(`${release}/links.jsonl`, import.meta.url));
const lines = files.filter(existsSync).flatMap((file) => readFileSync(file, "utf8").trim().split("\n"));
assert.ok(lines.length > 0);
for (const { link, state } of lines.map((line) => JSON.parse(line))) {
  const found = await unpack(link);
  assert.deepEqual(found, { ...found, ...state });
}
