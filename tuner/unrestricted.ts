import type { Labels } from '../baseline/domains/labels.ts';
import type { Restriction } from '../baseline/restriction.ts';
import type { Variable } from '../frontend/ir/functions.ts';
import type { Site } from '../frontend/ir/sites.ts';

/** Lets everything through. */
export class Unrestricted implements Restriction {
  readonly onEmpty = 'stop';

  learn(): void {}

  callees(_site: Site, callees: Labels): Labels {
    return callees;
  }

  property(_site: Site, _name: string | undefined, objects: Labels): Labels {
    return objects;
  }

  result(_site: Site, objects: Labels): Labels {
    return objects;
  }

  variable(_site: Site, _variable: Variable, objects: Labels): Labels {
    return objects;
  }

  admits(): boolean {
    return true;
  }

  allows(): boolean {
    return true;
  }
}
