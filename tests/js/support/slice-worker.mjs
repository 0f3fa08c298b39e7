import { parentPort } from "node:worker_threads";
import { init, Model } from "qnet-wasm";

await init();
parentPort.on("message", (data) => {
  parentPort.postMessage(new Model(data).slice({ axes: [2], at: [0.6] }));
});
