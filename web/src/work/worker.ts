import { init } from "qnet-wasm";
import type { Context, Ran, Reply, Request } from "./protocol";
import { tasks } from "./tasks";

type Task = (input: unknown, context: Context<unknown>) => unknown;

const running = new Map<number, AbortController>();
const reply = (message: Reply): void => postMessage(message);

/** Unlike a timer, a message is not slowed in a hidden tab. */
function nextMessage(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

async function start({ id, task, input, backend }: Request & { kind: "start" }): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  running.set(id, controller);
  let ran: Ran | undefined;
  const context: Context<unknown> = {
    options: { backend, signal },
    ran(result) {
      const { backend, note, warnings } = result;
      // A task that used the GPU at all did its heaviest work there.
      if (ran?.backend !== "gpu" || warnings?.length) ran = { backend, note, warnings };
      return result;
    },
    progress: (fraction, partial) => reply({ kind: "progress", id, fraction, partial }),
    rest: () => nextMessage().then(() => signal.throwIfAborted()),
  };
  try {
    await init();
    const output = await (tasks[task as keyof typeof tasks] as Task)(input, context);
    reply({ kind: "done", id, output, ran });
  } catch (error) {
    reply({ kind: "failed", id, message: error instanceof Error ? error.message : String(error) });
  } finally {
    running.delete(id);
  }
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if (data.kind === "start") void start(data);
  else running.get(data.id)?.abort();
});
