export class Auction {
  constructor(names, increment) {
    this.increment = increment;
    this.lots = new Map(names.map((name) => [name, { name, price: 0, photos: [] }]));
  }

  open(name) {
    if (!this.lots.has(name)) throw new Error(`${name} is not for sale`);
    return this.lots.get(name);
  }

  bid(name, bidder, price) {
    const lot = this.open(name);
    if (price < lot.price + this.increment) throw new Error('too low');
    return Object.assign(lot, { bidder, price });
  }

  sell(name) {
    const lot = this.open(name);
    this.lots.delete(name);
    return lot;
  }
}
