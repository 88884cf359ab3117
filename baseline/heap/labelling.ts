import { Label, type Family, type Traits } from '../domains/labels.ts';
import type { AbstractObject } from '../domains/objects.ts';

/** Makes the labels of one run. */
export class Labelling {
  #count = 0;
  readonly #families = new Map<object, Map<unknown, Map<string, Family>>>();

  /** `maker` is the step that allocates, and `tag` tells several of its objects apart. */
  family(maker: object, tag: string, traits: Traits): Family {
    let bySite = this.#families.get(maker);
    if (!bySite) this.#families.set(maker, (bySite = new Map<unknown, Map<string, Family>>()));
    let byTag = bySite.get(traits.site);
    if (!byTag) bySite.set(traits.site, (byTag = new Map<string, Family>()));
    let family = byTag.get(tag);
    if (!family) byTag.set(tag, (family = { id: this.#count++, traits }));
    return family;
  }

  /** For an object that exact code makes: that code runs once, so the label never stands for another. */
  individual(family: Family): Label {
    return new Label(2 * this.#count++, 'individual', family.traits, family);
  }

  summary(family: Family): Label {
    return new Label(2 * this.#count++, 'summary', family.traits, family);
  }

  recent(shared: Label): Label {
    return new Label(2 * this.#count++, 'recent', shared.traits, shared.family, undefined, shared);
  }

  crowd({ traits, family }: Label): Label {
    return new Label(2 * this.#count++, 'crowd', traits, family);
  }

  /** For an object that exists from the start. Its state is made when it is first needed. */
  preexisting(traits: Traits, singleton: boolean, create: () => AbstractObject): Label {
    let initial: AbstractObject | undefined;
    return new Label(
      2 * this.#count++ + 1,
      singleton ? 'individual' : 'summary',
      traits,
      undefined,
      () => (initial ??= create()),
    );
  }
}
