import * as benchmark from "../views/benchmark/tasks";
import * as fields from "../views/fields/tasks";
import * as inference from "../views/inference/tasks";
import * as integrate from "../views/integrate/tasks";
import * as marginals from "../views/marginals/tasks";
import * as noise from "../views/noise/tasks";
import * as volume from "../views/volume/tasks";
import { fitModel } from "./fitting";

/** Everything that a worker can be asked to do. A task takes one input and a `Context`. */
export const tasks = {
  fitModel,
  ...integrate,
  ...marginals,
  ...noise,
  ...volume,
  ...fields,
  ...inference,
  ...benchmark,
};
