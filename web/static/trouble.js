// @ts-check
// Sees each of htmx's requests through. Only Wattfront's own content replaces a part of the page. Anything else is
// said in a notice, and a request that found the server away is sent again when that is back.

/**
 * The parts of htmx's request context that are used here.
 * @typedef {object} RequestContext
 * @property {Element} sourceElement
 * @property {Event} [sourceEvent]
 * @property {(url: string, request: RequestInit) => Promise<Response>} [fetch]
 */

/** The server marks each answer as "content", or as a "fault" whose text is a message. A proxy's has no mark. */
const answerHeader = "Wattfront-Answer";

const slowAfterMs = 10_000;
const askEveryMs = 1000;

const serverIsAway =
  "The server is not answering. Accepted runs are safe, and this page goes on by itself when the server is back.";
const notSent = "The server is not answering, so this may not have been saved. Try again when this notice has gone.";

/**
 * What is wrong with each element's request. The notice shows the latest.
 * @type {Map<Element, {message: string, isFault: boolean}>}
 */
const troubles = new Map();

function showTroubles() {
  const notice = document.getElementById("trouble");
  if (!notice) return;

  const latest = [...troubles.values()].at(-1);
  const message = latest?.message ?? "";

  // A screen reader would say the same text again.
  if (notice.textContent !== message) notice.textContent = message;

  notice.hidden = !latest;
  notice.classList.toggle("bad", latest?.isFault ?? true);
}

/**
 * @param {Element} source
 * @param {string} message
 * @param {boolean} isFault
 */
function noteTrouble(source, message, isFault = true) {
  troubles.delete(source);
  troubles.set(source, { message, isFault });
  showTroubles();
}

/**
 * Forgets an element's trouble. What the user does next outdates all others too, but a poll does not.
 * @param {Element} source
 */
function clearTrouble(source) {
  if (isPoll(source)) {
    troubles.delete(source);
  } else {
    troubles.clear();
  }

  showTroubles();
}

/** @param {Element} source */
function isPoll(source) {
  return source.getAttribute("hx-trigger")?.startsWith("every") ?? false;
}

/** @param {Response | null} response */
function isOurs(response) {
  return response?.headers.has(answerHeader) ?? false;
}

/**
 * Returns an answer once all of it has come, or null if the connection fails.
 * @param {string} url
 * @param {RequestInit} request
 */
async function fetchWhole(url, request) {
  try {
    const response = await fetch(url, request);
    await response.clone().arrayBuffer();

    return response;
  } catch {
    request.signal?.throwIfAborted();

    return null;
  }
}

/** @param {AbortSignal | null | undefined} signal */
async function isServerThere(signal) {
  return isOurs(await fetchWhole("/healthz", { method: "HEAD", signal }));
}

/** @param {AbortSignal | null | undefined} signal */
async function awaitServer(signal) {
  do {
    await new Promise((wake) => setTimeout(wake, askEveryMs));
  } while (!(await isServerThere(signal)));
}

/** @param {RequestInit} request */
function filesOf(request) {
  const values = request.body instanceof FormData ? [...request.body.values()] : [];

  return values.flatMap((value) => (value instanceof File && value.name ? [value] : []));
}

/**
 * Says why a request failed although the server is there.
 * @param {RequestInit} request
 * @param {Response | null} response
 */
async function whyFailed(request, response) {
  // A browser refuses to read a file that has been saved again since it was chosen.
  for (const file of filesOf(request)) {
    const firstByte = await file.slice(0, 1).arrayBuffer().catch(() => null);
    if (!firstByte) return `${file.name} has changed since it was chosen. Choose it again.`;
  }

  if (response?.status === 413) return "A proxy in front of the server refused the upload as too large.";
  if (response) return `A proxy in front of the server answered with status ${response.status}. Try again.`;
  if (filesOf(request).length > 0) return "The upload was cut off. Check its size, and try again.";

  return "The request was cut off. Try again.";
}

/**
 * Sends a request, and again after any time that the server is away. One that saves something is sent only once.
 * It returns Wattfront's answer, and otherwise throws.
 * @param {RequestContext} context
 * @param {string} url
 * @param {RequestInit} request
 */
async function fetchOurs(context, url, request) {
  const source = context.sourceElement;
  const saves = request.method === "POST" && context.sourceEvent?.type === "submit";

  // The server may have come back between the request and the question, so one more try is free.
  let hasSpareTry = !saves;

  for (;;) {
    const response = await fetchPatiently(source, url, request);
    if (response && isOurs(response)) return response;

    if (!(await isServerThere(request.signal))) {
      noteTrouble(source, saves ? notSent : serverIsAway);
      await awaitServer(request.signal);

      if (!saves) continue;

      clearTrouble(source);
    } else if (hasSpareTry) {
      hasSpareTry = false;
      continue;
    } else {
      noteTrouble(source, await whyFailed(request, response));
    }

    // htmx takes this as a request that is no longer wanted, and leaves the page as it is.
    throw new DOMException("The request got no answer from Wattfront", "AbortError");
  }
}

/**
 * A request has no time limit, since an upload or a solve may be long. The notice says that it is still under way.
 * @param {Element} source
 * @param {string} url
 * @param {RequestInit} request
 */
async function fetchPatiently(source, url, request) {
  const message = filesOf(request).length > 0 ? "Still uploading and reading…" : "Still waiting for the server…";
  const timer = setTimeout(() => noteTrouble(source, message, false), slowAfterMs);

  try {
    return await fetchWhole(url, request);
  } finally {
    clearTimeout(timer);
  }
}

/**
 * @param {RequestContext} context
 * @param {string} url
 * @param {RequestInit} request
 */
async function fetchContent(context, url, request) {
  const source = context.sourceElement;

  try {
    const response = await fetchOurs(context, url, request);

    if (response.headers.get(answerHeader) === "fault") {
      noteTrouble(source, (await response.text()).trim());
      throw new DOMException("Wattfront refused the request", "AbortError");
    }

    clearTrouble(source);

    return response;
  } finally {
    // A later request has taken this one's place.
    if (request.signal?.aborted) clearTrouble(source);
  }
}

document.addEventListener("htmx:before:request", (event) => {
  if (!(event instanceof CustomEvent)) return;

  /** @type {RequestContext} */
  const context = event.detail.ctx;

  context.fetch = (url, request) => fetchContent(context, url, request);
});
