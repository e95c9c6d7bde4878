// The page as `pippin serve` gives it: the engine is the server's.

import { start } from "./app.js";
import { fullEditor } from "./built.js";

let requests = new AbortController();

start(fullEditor, {
  async send(route, body) {
    const lost = () => Promise.reject(new Error("The server does not answer. Is `pippin serve` still running?"));
    const options = route === "examples" ? {} : { method: "POST", body };
    const response = await fetch(`api/${route}`, { ...options, signal: requests.signal }).catch((/** @type {Error} */ error) =>
      error.name === "AbortError" ? Promise.reject(error) : lost(),
    );
    if (response.status === 413) throw new Error("This is too large: the playground takes 256 kB.");
    if (!response.ok) throw new Error("The server could not answer. The fault is pippin's, and not your program's.");
    return response.text();
  },
  stop() {
    requests.abort();
    requests = new AbortController();
  },
});
