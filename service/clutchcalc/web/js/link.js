// The page's address: `#/NAME?request=…`, the request being its JSON in base64url. It all sits in the fragment, which a
// browser never sends to a server. `job` is a job to follow, `assumed` points to the request's placeholders, `design`
// is the chosen design and `title` the title block. A study that `waits` is not run at once.
// A request that is too long for an address is `kept` in the
// browser's history, where Back and a reload find it.

import { isObject } from "./paths.js";

const MAX_DEPTH = 48;
const MAX_LINKED_CHARACTERS = 700_000;

export function linkTo(name, { request, job, placeholders, design, title, kept, waits } = {}) {
  const query = new URLSearchParams();
  if (request) query.set("request", encode(request));
  if (kept) query.set("kept", kept);
  if (waits) query.set("waits", "");
  if (job) query.set("job", job);
  if (placeholders?.length) query.set("assumed", encode({ pointers: placeholders }));
  if (design) query.set("design", design + 1);
  if (title && Object.values(title).some(Boolean)) query.set("title", encode(title));
  return `#/${name}${query.size ? `?${query}` : ""}`;
}

export function fitsLink(request) {
  return JSON.stringify(request).length <= MAX_LINKED_CHARACTERS;
}

/** The address of a page with these contents, and the state that its entry in the history needs. */
export function entryFor(name, { request, ...rest }) {
  if (fitsLink(request)) return [linkTo(name, { request, ...rest }), null];
  const kept = crypto.getRandomValues(new Uint32Array(1))[0]; // So that no two such entries have one address.
  return [linkTo(name, { kept, ...rest }), { request }];
}

/** Rewrite the present entry of the history. Returns false if the browser refuses that much, or that often. */
export function keepInHistory(address, state) {
  const accepts = (kept) => {
    try {
      history.replaceState(kept, "", address);
      return true;
    } catch {
      return false;
    }
  };
  if (accepts(state)) return true;
  accepts(null);
  return false;
}

/** Follow an entry as a link would. */
export function goTo([address, state]) {
  history.pushState(null, "", address);
  keepInHistory(address, state);
  dispatchEvent(new Event("hashchange"));
}

/**
 * What an address holds. `damaged` is true when its request cannot be read, as when a mail program cut it short, and
 * `lost` when it was kept in another tab's history.
 */
export function readLink(hash, state) {
  const [, name, search] = /^#?\/?([^?]*)\??(.*)$/s.exec(hash);
  const query = new URLSearchParams(search);
  const job = /^[\w-]+$/.exec(query.get("job") ?? "")?.[0];
  const object = (key) => (query.has(key) ? readRequest(decode(query.get(key))) : undefined);
  try {
    const request = query.has("kept") ? state?.request : object("request");
    return {
      name,
      job,
      request,
      waits: query.has("waits"),
      lost: query.has("kept") && !request && !job,
      placeholders: object("assumed")?.pointers.map(String),
      design: Math.max(Number.parseInt(query.get("design"), 10) - 1, 0) || 0,
      title: object("title"),
    };
  } catch {
    return { name, damaged: true };
  }
}

/** The request that JSON text holds. Throws an error that says what is wrong. */
export function readRequest(text) {
  const request = JSON.parse(text);
  if (!isObject(request)) throw new Error("A request is a JSON object, in { and }.");
  if (tooDeep(request, MAX_DEPTH)) throw new Error("This is nested too deeply to be a request.");
  return request;
}

function tooDeep(value, levels) {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => tooDeep(item, levels - 1));
}

function encode(object) {
  const bytes = new TextEncoder().encode(JSON.stringify(object));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function decode(text) {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
}
