// Web Workers, and who has which. A lane runs one request at a time, as a thread does on the desktop.
/* exported Lane */
"use strict";

class Lane {
  // A worker cannot be told to stop, only be ended, and then the solver loses what it has kept.
  // So an overtaken request may run for this many milliseconds in all.
  static #PATIENCE = 150;
  // Chromium lets an ended worker compute on for two seconds. A pause between two ends keeps those
  // few, and on a slow device it lets the requests of a drag finish.
  static #PAUSE = 1000;
  static #closedLanes = { lastEnd: -Infinity };
  // A worker never gives memory back, so one that has grown past this many bytes is not used again.
  static #HEAVY = 200e6;
  static #MAX_IDLE = 2;

  /** The files that the user has opened, by name. */
  static files = new Map();
  static #module;
  static #script;
  static #idle = [];
  /** Lanes that have a request and no worker, and closed ones whose worker is still busy. */
  static #queue = new Set();
  static #closing = new Set();

  static prepare(module) {
    const sources = ["glue", "worker"].map((id) => document.getElementById(id).textContent);
    Lane.#script = URL.createObjectURL(new Blob(sources, { type: "text/javascript" }));
    Lane.#module = module;
    Lane.#idle.push(Lane.#spawn());
  }

  static #spawn() {
    const worker = new Worker(Lane.#script);
    worker.postMessage({ module: Lane.#module });
    return worker;
  }

  // A drag closes a lane in every frame. Waiting for its worker keeps their number small.
  static #dispatch() {
    for (const lane of Lane.#queue) {
      if (!Lane.#idle.length && Lane.#closing.size) return;
      Lane.#queue.delete(lane);
      lane.#adopt(Lane.#idle.pop() ?? Lane.#spawn());
    }
  }

  #addresses;
  #deliver;
  #worker;
  #isHeavy = false;
  #running;
  #waiting;
  #timer;
  #pace = { lastEnd: -Infinity };

  /** `deliver` gets a ticket, with the bytes of a report or the reason why the worker died. */
  constructor(serve, work, deliver) {
    this.#addresses = { serve, work };
    this.#deliver = deliver;
  }

  ask(ticket, input) {
    this.#waiting = { ticket, input };
    this.#overtake();
  }

  close() {
    this.#waiting = this.#deliver = undefined;
    Lane.#queue.delete(this);
    Lane.#closing.add(this);
    this.#pace = Lane.#closedLanes;
    this.#overtake();
  }

  #overtake() {
    if (!this.#running) return this.#goOn();
    const end = Math.max(this.#running.began + Lane.#PATIENCE, this.#pace.lastEnd + Lane.#PAUSE);
    this.#timer ??= setTimeout(() => {
      this.#pace.lastEnd = performance.now();
      this.#endWorker();
      this.#goOn();
    }, end - performance.now());
  }

  #adopt(worker) {
    this.#worker = worker;
    worker.onmessage = ({ data }) => this.#hear(data);
    worker.onerror = (event) => this.#hear({ failure: event.message ?? "the browser refuses Web Workers" });
    this.#post();
  }

  #hear({ report, download, failure, memory }) {
    if (download) return this.#deliver && host.download(...download);
    if (report ?? failure) this.#deliver?.(this.#running?.ticket, report ?? failure);
    if (report) return;
    if (failure) this.#endWorker();
    this.#isHeavy = memory > Lane.#HEAVY;
    this.#goOn();
  }

  #post() {
    const { ticket, input } = this.#waiting;
    this.#waiting = undefined;
    this.#running = { ticket, began: performance.now() };
    this.#worker.postMessage({ ...this.#addresses, input, files: Lane.files }, [input.buffer]);
  }

  #goOn() {
    clearTimeout(this.#timer);
    this.#running = this.#timer = undefined;
    if (this.#waiting && this.#worker) return this.#post();
    if (this.#waiting) Lane.#queue.add(this);
    if (Lane.#closing.delete(this) && this.#worker) {
      if (this.#isHeavy || Lane.#idle.length >= Lane.#MAX_IDLE) this.#endWorker();
      else Lane.#idle.push(this.#worker);
    }
    Lane.#dispatch();
  }

  #endWorker() {
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
  }
}
