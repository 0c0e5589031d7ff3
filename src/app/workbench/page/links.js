// The page's state in its address, so that it can be handed to someone else. It stands after the
// `#`, which no server sees, as compressed JSON.

/** How many characters an address may have, and how many bytes they may unpack to. */
const ADDRESS = 200_000;
const UNPACKED = 2 << 20;
const MARK = "#state=";
const OWN = "tacg own work";
const TEXTS = ["grammar", "sentence", "goal", "premises", "hypothesis", "proof", "view", "style"];

/** The part of the address from its `#`, or null if the state is too large for one. */
export async function pack(state) {
  const json = new Blob([JSON.stringify(state)]);
  if (json.size > UNPACKED) return null;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const binary = Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join("");
  const hash = MARK + btoa(binary).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return hash.length > ADDRESS ? null : hash;
}

/** The state in an address, with only the fields that a link can have. It throws what is wrong. */
export async function unpack(hash) {
  if (hash.length > ADDRESS) throw new RangeError("it is too large");
  let state;
  try {
    if (!hash.startsWith(MARK)) throw new SyntaxError();
    state = JSON.parse(await inflate(hash.slice(MARK.length)));
  } catch (error) {
    throw error instanceof RangeError ? error : new Error("it is damaged, perhaps cut short");
  }
  const edits = state?.edits ?? {};
  const texts = [...TEXTS.map((field) => state?.[field] ?? ""), ...Object.values(edits)];
  const reading = state?.reading ?? 0;
  const isSound = typeof edits === "object" && !Array.isArray(edits) && texts.every((text) => typeof text === "string");
  if (!isSound || !state?.grammar || !Number.isSafeInteger(reading) || reading < 0 || !/^([1-9]\d*)?$/.test(state.proof ?? "")) {
    throw new Error("it is damaged");
  }
  const fields = Object.fromEntries(TEXTS.map((field) => [field, state[field] ?? ""]));
  return { ...fields, grammar: state.grammar, edits, reading };
}

async function inflate(encoded) {
  const binary = atob(encoded.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  let size = 0;
  for (let read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > UNPACKED) throw new RangeError("it is too large");
    chunks.push(read.value);
  }
  return new Blob(chunks).text();
}

/** Whether the address at the start came from elsewhere, and not from this tab's own work. */
export function isForeign() {
  if (location.hash.length <= 1 || history.state?.ownAddress === location.hash) return false;
  // A reload can come so soon after a change of address that the browser has not kept its state.
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  try {
    return !(navigation?.type === "reload" && sessionStorage.getItem(OWN) === "true");
  } catch {
    return true;
  }
}

/** Notes whether this tab shows the user's own work, or a link. */
export function setOwn(isOwn) {
  try {
    sessionStorage.setItem(OWN, String(isOwn));
  } catch {
    // The state of the address says it too.
  }
}

export function setAddress(hash, isOwn) {
  history.replaceState({ ownAddress: isOwn ? hash : null }, "", location.pathname + location.search + hash);
}
