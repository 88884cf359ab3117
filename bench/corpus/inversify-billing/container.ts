import { Container, ContainerModule, type interfaces } from 'inversify';
import { BillingRun, Journal } from './billing';
import { CardGateway, SeatCharge, StorageCharge, TransferGateway } from './providers';
import { TYPES, type Gateway } from './types';

const pricing = new ContainerModule((bind) => {
  bind(TYPES.Charge).to(SeatCharge);
  bind(TYPES.Charge).to(StorageCharge);
});

const payments = new ContainerModule((bind) => {
  bind(TYPES.Gateway).to(CardGateway).whenTargetNamed('card');
  bind(TYPES.Gateway).to(TransferGateway).whenTargetNamed('transfer');
  bind(TYPES.GatewayFactory).toFactory(
    ({ container }: interfaces.Context) =>
      (method: unknown) =>
        container.getNamedAsync<Gateway>(TYPES.Gateway, String(method)),
  );
});

export function createContainer() {
  const container = new Container();
  container.load(pricing, payments);
  container
    .bind(TYPES.Settings)
    .toDynamicValue(async () => ({
      seatPrice: Number(process.env.SEAT_PRICE),
      cardLimit: Number(process.env.CARD_LIMIT),
    }))
    .inSingletonScope();
  container
    .bind(Journal)
    .toSelf()
    .inSingletonScope()
    .onActivation((_context, journal) => {
      journal.note('activated');
      return journal;
    });
  container.bind(BillingRun).toSelf();
  return container;
}
