// The way to an engine that runs in a worker. A worker that crashes, or is stopped, is replaced.

import { toBytes } from "./packing.js";

/** @import { Connection } from "../page/engine.js" */
/** @typedef {{ route: string, body: Uint8Array, resolve: (answer: string) => void, reject: (error: Error) => void }} Request */

const CRASH = "The engine crashed, and has been started again. The fault is pippin's, and your work is safe.";
const NO_ENGINE = "This browser cannot run the playground. It needs a recent Chrome, Edge, Firefox or Safari, with WebAssembly allowed.";

/**
 * @param {string} script The worker's. A page that is opened from disk may make a worker only from a blob.
 * @param {string} packed The engine, gzipped and written as text.
 * @returns {Connection}
 */
export function workerConnection(script, packed) {
  const [address, engine] = [URL.createObjectURL(new Blob([script], { type: "text/javascript" })), unpack(packed)];
  /** The worker has only the first, so a crash loses no other. */
  const waiting = /** @type {Request[]} */ ([]);
  let worker = /** @type {Worker | null} */ (null);
  let hasAnswered = false;

  /** @param {ArrayBuffer} bytes */
  function sendFirst(bytes) {
    const [first] = waiting;
    if (!first) return;
    if (!worker) {
      worker = new Worker(address);
      worker.onmessage = (/** @type {MessageEvent<string | null>} */ { data }) => finish(data, bytes);
      worker.onerror = () => finish(null, bytes);
      worker.postMessage(bytes);
    }
    worker.postMessage({ route: first.route, body: first.body });
  }

  /**
   * @param {string | null} answer `null` after a crash.
   * @param {ArrayBuffer} bytes
   */
  function finish(answer, bytes) {
    const request = waiting.shift();
    if (answer === null) {
      dismiss();
      request?.reject(new Error(hasAnswered ? CRASH : NO_ENGINE));
    } else {
      hasAnswered = true;
      request?.resolve(answer);
    }
    sendFirst(bytes);
  }

  function dismiss() {
    if (worker) Object.assign(worker, { onmessage: null, onerror: null }).terminate();
    worker = null;
  }

  return {
    async send(route, body) {
      const bytes = await engine.catch(() => Promise.reject(new Error(NO_ENGINE)));
      return new Promise((resolve, reject) => {
        if (waiting.push({ route, body, resolve, reject }) === 1) sendFirst(bytes);
      });
    },
    stop() {
      dismiss();
      for (const { reject } of waiting.splice(0)) reject(new DOMException("stopped", "AbortError"));
    },
  };
}

/** @param {string} packed */
async function unpack(packed) {
  return new Response(new Blob([toBytes(packed)]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}
