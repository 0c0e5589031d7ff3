// How the page reaches tacg: through the routes of `tacg serve`. The static site has a file of its
// own in this one's place, which asks a worker.

/** Gives the answer of a route. Once `signal` is aborted, the server stops working on it. */
export async function ask(route, query, signal = undefined) {
  const headers = { "Content-Type": "application/json" };
  const options = { method: "POST", headers, body: JSON.stringify(query), signal };
  const response = await fetch(`api/${route}`, options).catch(() => {
    signal?.throwIfAborted();
    throw new Error("The server does not answer. Is tacg serve still running?");
  });
  if (!response.ok) throw new Error(`The server refused: ${await response.text()}`);
  return response.json();
}
