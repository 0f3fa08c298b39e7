import { button } from "../ui/dom";
import type { Binding } from "./settings";
import type { Stage } from "./stage";

/** A slow frame moves an animation on by no more than this. */
const LONGEST_STEP_SECONDS = 0.25;

export interface Film {
  label: string;
  /** Moves the settings on, and returns whether there is more to come. */
  advance(seconds: number): boolean;
  /** Called when it starts and when it pauses. */
  toggled(playing: boolean): void;
}

/** A button that runs an animation, as fast as the view's jobs can follow. */
export class Player {
  readonly element: HTMLElement;
  readonly #stage: Stage;
  readonly #film: Film;
  #frame: number | undefined;

  constructor(stage: Stage, film: Film) {
    this.#stage = stage;
    this.#film = film;
    this.element = button(film.label, () => (this.playing ? this.pause() : this.play()));
    stage.onStop(() => this.pause());
  }

  get playing(): boolean {
    return this.#frame !== undefined;
  }

  play(): void {
    let last = performance.now();
    const tick = (): void => {
      this.#frame = requestAnimationFrame(tick);
      if (this.#stage.busy) return;
      const now = performance.now();
      if (!this.#film.advance(Math.min(LONGEST_STEP_SECONDS, (now - last) / 1000))) this.pause();
      last = now;
    };
    this.#frame ??= requestAnimationFrame(tick);
    this.element.textContent = "Pause";
    this.#film.toggled(true);
  }

  pause(): void {
    if (this.#frame === undefined) return;
    cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    this.element.textContent = this.#film.label;
    this.#film.toggled(false);
  }
}

const TIME_A_SECOND = 0.04;

/** A player that runs a `time` from 0 to 1 and back. */
export function timePlayer(stage: Stage, time: Binding<number>, toggled: () => void): Player {
  let [now, direction] = [0, 1];
  time.follow((value) => {
    now = value;
  });
  const advance = (seconds: number): boolean => {
    const next = now + direction * TIME_A_SECOND * seconds;
    if (next >= 1 || next <= 0) direction = next >= 1 ? -1 : 1;
    time.set(Number(Math.min(1, Math.max(0, next)).toFixed(4)));
    return true;
  };
  return new Player(stage, { label: "Animate", advance, toggled });
}
