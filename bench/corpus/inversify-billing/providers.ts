import { inject, injectable } from 'inversify';
import { TYPES, type Account, type Charge, type Gateway, type Settings } from './types';

@injectable()
export class SeatCharge implements Charge {
  constructor(@inject(TYPES.Settings) private readonly settings: Settings) {}

  amountFor({ seats }: Account) {
    return seats * this.settings.seatPrice;
  }
}

@injectable()
export class StorageCharge implements Charge {
  amountFor({ gigabytes }: Account) {
    return Math.max(0, gigabytes - 10) / 2;
  }
}

@injectable()
export class CardGateway implements Gateway {
  @inject(TYPES.Settings) private readonly settings!: Settings;

  async collect(amount: number) {
    if (amount > this.settings.cardLimit) throw new Error('declined');
    return `charged ${amount}`;
  }
}

@injectable()
export class TransferGateway implements Gateway {
  async collect(amount: number) {
    return `invoiced ${amount}`;
  }
}
