import { readFileSync } from 'node:fs';
import Ajv, { type ErrorObject } from 'ajv';
import addFormats from 'ajv-formats';

const ajv = new Ajv({ allErrors: true, useDefaults: true, coerceTypes: true, removeAdditional: true });
addFormats(ajv, ['date', 'email', 'uuid']);
ajv.addFormat('sku', { validate: (text: string) => /^[A-Z]{3}-\d+$/.test(text) });
ajv.addKeyword({
  keyword: 'maxTotal',
  type: 'array',
  schemaType: 'number',
  validate: (limit: number, lines: { price: number; quantity: number }[]) =>
    lines.reduce((sum, line) => sum + line.price * line.quantity, 0) <= limit,
});
ajv.addSchema({
  $id: 'line',
  type: 'object',
  required: ['sku', 'price'],
  properties: {
    sku: { type: 'string', format: 'sku' },
    price: { type: 'number', exclusiveMinimum: 0 },
    quantity: { type: 'integer', minimum: 1, default: 1 },
  },
  additionalProperties: false,
});

const validate = ajv.compile({
  type: 'object',
  required: ['contact', 'lines'],
  properties: {
    contact: { type: 'string', format: 'email' },
    placed: { type: 'string', format: 'date' },
    delivery: { enum: ['pickup', 'post'] },
    address: { type: 'string', minLength: 5 },
    coupon: { anyOf: [{ type: 'null' }, { type: 'string', pattern: '^SAVE' }] },
    lines: {
      type: 'array',
      minItems: 1,
      uniqueItems: true,
      items: { $ref: 'line' },
      maxTotal: Number(process.env.MAX_TOTAL),
    },
  },
  if: { properties: { delivery: { const: 'post' } } },
  then: { required: ['address'] },
});

const places = (errors: ErrorObject[]) => new Set(errors.map(({ instancePath }) => instancePath || '/'));

for (const order of JSON.parse(readFileSync(process.argv[2], 'utf8'))) {
  if (validate(order)) console.log('accepted', JSON.stringify(order));
  else console.log(places(validate.errors!), ajv.errorsText(validate.errors));
}
