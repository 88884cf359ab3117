/** A fact which, once true, stays true, and the actions that wait for it. */
export class Signal {
  #waiting: (() => void)[] | undefined = [];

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

/** An action for several alternative causes. Only the first call runs it. */
export function once(action: () => void): () => void {
  let isDue = true;
  return () => {
    if (!isDue) return;
    isDue = false;
    action();
  };
}
