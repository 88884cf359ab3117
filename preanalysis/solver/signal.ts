/** A fact which, once true, stays true, and the actions that wait for it. */
export class Signal {
  #waiting: (() => void)[] | undefined = [];

  get isRaised(): boolean {
    return !this.#waiting;
  }

  when(action: () => void): void {
    if (this.#waiting) this.#waiting.push(action);
    else action();
  }

  raise(): void {
    const waiting = this.#waiting;
    this.#waiting = undefined;
    for (const action of waiting ?? []) action();
  }
}
