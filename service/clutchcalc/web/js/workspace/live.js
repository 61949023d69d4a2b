// Recalculating as the user types.

import { call } from "../service/http.js";

/**
 * Sends the newest request once the typing pauses, and reports on that one alone. Only one call is out at a time,
 * since the service finishes a calculation even when its caller has gone.
 */
export class LiveCalculation {
  #wanted;
  #timer;
  #out = false;

  constructor(operation, signal, { onresult, onproblem, onbusy }) {
    Object.assign(this, { operation, signal, onresult, onproblem, onbusy });
    signal.addEventListener("abort", () => this.drop());
  }

  ask(request, pauseMs = 0) {
    this.drop();
    this.#timer = setTimeout(() => {
      this.#wanted = structuredClone(request);
      this.#send();
    }, pauseMs);
  }

  /** Forget what was asked. An answer that is on its way will be ignored. */
  drop() {
    clearTimeout(this.#timer);
    this.#wanted = undefined;
  }

  async #send() {
    const request = this.#wanted;
    if (this.#out || !request) return;
    this.#out = true;
    const onbusy = (seconds) => request === this.#wanted && this.onbusy(seconds);
    const report = await call(this.operation.route, { json: request, signal: this.signal, onbusy }).then(
      (result) => () => this.onresult(result),
      (problem) => () => this.onproblem(problem),
    );
    this.#out = false;
    if (request === this.#wanted) report();
    else this.#send();
  }
}
