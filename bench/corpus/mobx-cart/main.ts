import { autorun, computed, configure, flowResult, makeAutoObservable, makeObservable, observable } from 'mobx';
import { action, intercept, observe, reaction, runInAction, toJS, when } from 'mobx';

configure({ enforceActions: 'always' });

class Line {
  quantity = 1;

  constructor(readonly price: number) {
    makeObservable(this, { quantity: observable, cost: computed, increase: action.bound });
  }

  get cost() {
    return this.price * this.quantity;
  }

  increase() {
    this.quantity++;
  }
}

class Cart {
  lines = new Map<string, Line>();
  coupons: string[] = [];
  delivery = { method: 'post', fee: 5 };
  status = 'open';

  constructor() {
    makeAutoObservable(this);
  }

  get total() {
    const goods = [...this.lines.values()].reduce((sum, line) => sum + line.cost, 0);
    return goods * 0.9 ** this.coupons.length + this.delivery.fee;
  }

  add(name: string, price: number) {
    if (this.lines.has(name)) this.lines.get(name)!.increase();
    else this.lines.set(name, new Line(price));
  }

  *checkOut() {
    this.status = 'paying';
    this.status = (yield Promise.resolve('paid')) as string;
  }
}

async function main(items: string[]) {
  const cart = new Cart();
  const disposers = [
    autorun(() => console.log('total', cart.total)),
    reaction(
      () => cart.lines.size,
      (size, before) => console.log('lines', before, size),
    ),
    observe(cart.coupons, (change) => console.log('coupons', change.type)),
    intercept(cart.delivery, 'fee', (change) => (change.newValue < 0 ? null : change)),
  ];
  for (const [name, price] of items.map((item) => item.split('='))) cart.add(name, Number(price));
  runInAction(() => {
    cart.coupons.push('SPRING');
    cart.delivery.fee = -1;
    cart.lines.delete('spoon');
  });
  await Promise.all([when(() => cart.status === 'paid'), flowResult(cart.checkOut())]);
  console.log(
    toJS(cart.delivery),
    cart.coupons.map((code) => code.toLowerCase()),
  );
  disposers.forEach((dispose) => dispose());
}

main(process.argv.slice(2));
