// The engine's own thread. Its first message is the engine's WebAssembly, and every other is a request.

import init, { call } from "../generated/engine.js";

/** @type {Promise<unknown> | undefined} */
let ready;

/** @param {MessageEvent<ArrayBuffer | { route: string, body: Uint8Array }>} event */
self.onmessage = async ({ data }) => {
  if (data instanceof ArrayBuffer) {
    ready = init({ module_or_path: data });
    return;
  }
  try {
    await ready;
    self.postMessage(call(data.route, data.body));
  } catch {
    self.postMessage(null);
  }
};
