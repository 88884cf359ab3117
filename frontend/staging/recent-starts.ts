/** How many are told by their rank. */
export const RECENT_STARTS = 12;

/** Operands come before their operation, so a site mostly starts where one of the last few did. */
export class RecentStarts {
  /** In descending order. */
  readonly starts: number[] = [];

  /** A site covers those that start within it, and no later one is likely to start there. */
  note(start: number): void {
    const { starts } = this;
    while (starts.length > 0 && starts[0] >= start) starts.shift();
    if (starts.unshift(start) > RECENT_STARTS) starts.pop();
  }
}
