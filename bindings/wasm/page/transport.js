// How the static site reaches tacg: one request at a time, in a worker.

/** How many milliseconds an unwanted request may go on. To stop it, the worker is thrown away with the grammars that it has compiled. */
const GRACE = 200;

const compiled = compile();
/** @type {Worker | null} */
let worker = null;
let queue = Promise.resolve();

/** The module is stored compressed, since not every host compresses. Some hosts unpack it on the way. */
async function compile() {
  const response = await fetch("tacg.wasm.gz");
  if (!response.ok) throw new Error(`tacg cannot be fetched (status ${response.status}).`);
  const blob = await response.blob();
  const [first] = new Uint8Array(await blob.slice(0, 1).arrayBuffer());
  const stream = first === 0 ? blob.stream() : blob.stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

/** Gives the answer of a route. Once `signal` is aborted, the work on it stops. */
export function ask(route, query, signal = undefined) {
  const answer = queue.then(() => run(route, JSON.stringify(query), signal));
  queue = answer.catch(() => {});
  return answer;
}

async function run(route, query, signal) {
  const module = await compiled;
  signal?.throwIfAborted();
  if (!worker) {
    worker = new Worker("worker.js", { type: "module" });
    worker.postMessage({ module });
  }
  const working = worker;
  let timer;
  let giveUp = () => {};
  const reply = await new Promise((resolve) => {
    giveUp = () => (timer = setTimeout(resolve, GRACE, { fault: "it was cancelled" }));
    signal?.addEventListener("abort", giveUp);
    working.onmessage = ({ data }) => resolve(data);
    working.onerror = () => resolve({ fault: "its worker cannot be started" });
    working.postMessage({ route, query });
  });
  signal?.removeEventListener("abort", giveUp);
  clearTimeout(timer);
  if (reply.fault) {
    working.terminate();
    worker = null;
    throw new Error(`tacg has stopped: ${reply.fault}.`);
  }
  if (reply.refusal) throw new Error(`tacg refused: ${reply.refusal}.`);
  return JSON.parse(reply.answer);
}
