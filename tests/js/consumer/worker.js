import { job } from "./job.js";

job(true).then(postMessage, (error) => postMessage({ error: String(error) }));
