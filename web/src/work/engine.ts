import type { BackendChoice, Reply, Request } from "./protocol";

type Done = Reply & { kind: "done" };

export interface Call {
  task: string;
  input: unknown;
  backend: BackendChoice;
  signal: AbortSignal;
  onProgress(fraction: number, partial: unknown): void;
}

/** A worker, which starts when it is first needed. */
export class Engine {
  #worker: Worker | undefined;
  #lastId = 0;
  readonly #listeners = new Map<number, (reply: Reply) => void>();

  /** A stopped call settles only once the worker has let go of it, so work never piles up there. */
  async call({ task, input, backend, signal, onProgress }: Call): Promise<Done> {
    signal.throwIfAborted();
    const id = ++this.#lastId;
    const stop = (): void => this.#send({ kind: "stop", id });
    signal.addEventListener("abort", stop);
    const reply = await new Promise<Exclude<Reply, { kind: "progress" }>>((resolve) => {
      this.#listeners.set(id, (message) => {
        if (message.kind !== "progress") resolve(message);
        else if (!signal.aborted) onProgress(message.fraction, message.partial);
      });
      this.#send({ kind: "start", id, task, input, backend });
    });
    this.#listeners.delete(id);
    signal.removeEventListener("abort", stop);
    signal.throwIfAborted();
    if (reply.kind === "failed") throw new Error(reply.message);
    return reply;
  }

  #send(request: Request): void {
    this.#worker ??= this.#start();
    this.#worker.postMessage(request);
  }

  #start(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.#listeners.get(data.id)?.(data);
    worker.onerror = (event) => {
      worker.terminate();
      this.#worker = undefined;
      const message = `the page's worker failed: ${event.message ?? "it could not be loaded"}`;
      for (const [id, listener] of this.#listeners) listener({ kind: "failed", id, message });
    };
    return worker;
  }
}

/** Answers what the user is waiting for. */
export const foreground = new Engine();
/** Takes side work, which would otherwise delay that. */
export const background = new Engine();
