export const TYPES = {
  Account: Symbol.for('Account'),
  Settings: Symbol.for('Settings'),
  Charge: Symbol.for('Charge'),
  Gateway: Symbol.for('Gateway'),
  GatewayFactory: Symbol.for('GatewayFactory'),
};

export interface Account {
  id: string;
  seats: number;
  gigabytes: number;
  method: string;
}

export interface Settings {
  seatPrice: number;
  cardLimit: number;
}

export interface Charge {
  amountFor(account: Account): number;
}

export interface Gateway {
  collect(amount: number): Promise<string>;
}
