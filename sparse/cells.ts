import type { Reader } from '../baseline/heap/entries.ts';

/**
 * The value of one location at one definition or join node. Its dependencies lead to the blocks that use it and to the
 * join nodes that it reaches. There is no way to remove one.
 */
export class Cell<T> {
  readonly #users: Reader[] = [];
  readonly #copies: Cell<T>[] = [];

  constructor(
    public value: T,
    private readonly join: (left: T, right: T) => T,
  ) {}

  get dependents(): readonly (Reader | Cell<T>)[] {
    return [...this.#users, ...this.#copies];
  }

  add(value: T): void {
    if (this.value === (this.value = this.join(this.value, value))) return;
    for (const user of this.#users) user.invalidate();
    for (const copy of this.#copies) copy.add(this.value);
  }

  addUser(user: Reader): void {
    this.#users.push(user);
  }

  flowInto(other: Cell<T>): void {
    if (other === this || this.#copies.includes(other)) return;
    this.#copies.push(other);
    other.add(this.value);
  }
}
