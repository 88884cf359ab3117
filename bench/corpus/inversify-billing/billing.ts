import { inject, injectable, multiInject, postConstruct, preDestroy } from 'inversify';
import { TYPES, type Account, type Charge, type Gateway } from './types';

@injectable()
export class Journal {
  private readonly lines: string[] = [];

  @postConstruct()
  open() {
    this.note('opened');
  }

  note(line: string) {
    this.lines.push(line);
  }

  @preDestroy()
  flush() {
    console.log(this.lines.join('\n'));
  }
}

@injectable()
export class BillingRun {
  constructor(
    private readonly journal: Journal,
    @inject(TYPES.Account) private readonly account: Account,
    @multiInject(TYPES.Charge) private readonly charges: Charge[],
    @inject(TYPES.GatewayFactory) private readonly gatewayFor: (method: string) => Promise<Gateway>,
  ) {}

  async execute() {
    const amount = this.charges.reduce((sum, charge) => sum + charge.amountFor(this.account), 0);
    const gateway = await this.gatewayFor(this.account.method);
    this.journal.note(`${this.account.id}: ${await gateway.collect(amount)}`);
  }
}
