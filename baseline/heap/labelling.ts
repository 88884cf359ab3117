import { Label, type Traits } from '../domains/labels.ts';
import type { AbstractObject } from '../domains/objects.ts';
import type { Partition } from '../flow/partitions.ts';

export class RecentLabel extends Label {
  constructor(
    id: number,
    shared: Label,
    readonly birthplace: Partition,
  ) {
    super(id, shared.traits, true, undefined, shared);
  }
}

/** Makes the labels of one run. */
export class Labelling {
  count = 0;

  /** For an object that exact code makes: that code runs once, so the label never stands for another. */
  individual(traits: Traits): Label {
    return new Label(2 * this.count++, traits, true);
  }

  summary(traits: Traits): Label {
    return new Label(2 * this.count++, traits, false);
  }

  recent(shared: Label, birthplace: Partition): Label {
    return new RecentLabel(2 * this.count++, shared, birthplace);
  }

  /** For an object that exists from the start. Its state is made when it is first needed. */
  preexisting(traits: Traits, singleton: boolean, create: () => AbstractObject): Label {
    let initial: AbstractObject | undefined;
    return new Label(2 * this.count++ + 1, traits, singleton, () => (initial ??= create()));
  }
}
