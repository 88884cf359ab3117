import type { Limits } from '../tuner/auto.ts';

/** Limits that one thread moves while another, too busy to take a message, runs under them. */
export class SharedLimits implements Limits {
  readonly #cells: Float32Array;

  constructor(readonly buffer = new SharedArrayBuffer(2 * Float32Array.BYTES_PER_ELEMENT)) {
    this.#cells = new Float32Array(buffer);
  }

  get seconds(): number {
    return this.#cells[0];
  }

  get megabytes(): number {
    return this.#cells[1];
  }

  set({ seconds, megabytes }: Limits): void {
    this.#cells[0] = seconds;
    this.#cells[1] = megabytes;
  }
}
