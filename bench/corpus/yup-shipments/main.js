const { readFile } = require('node:fs/promises');
const yup = require('yup');

yup.setLocale({ number: { max: ({ path, max }) => `${path} is above ${max}` } });
yup.addMethod(yup.string, 'trackingCode', function () {
  return this.uppercase().matches(/^[A-Z]{2}\d{6}$/, '${path} is not a tracking code');
});

const knownDepots = async () => process.env.DEPOTS.split(',');

const parcel = yup.object({
  code: yup.string().trim().trackingCode().required(),
  weight: yup
    .number()
    .transform((value, original) => (typeof original === 'string' ? parseFloat(original) : value))
    .positive()
    .max(30),
  size: yup.tuple([yup.number().integer(), yup.number().integer()]).optional(),
});

const shipment = yup
  .object({
    depot: yup
      .string()
      .test('known', 'there is no depot ${value}', async (name) => (await knownDepots()).includes(name)),
    service: yup.mixed().oneOf(['standard', 'express']).default('standard'),
    insured: yup.boolean().default(false),
    value: yup
      .number()
      .when('insured', { is: true, then: (schema) => schema.required().min(1), otherwise: (schema) => schema.strip() }),
    sentOn: yup.date().required(),
    dueOn: yup.date().min(yup.ref('sentOn')).nullable(),
    notify: yup.lazy((value) => (Array.isArray(value) ? yup.array(yup.string().email()) : yup.string().email())),
    parcels: yup.array().of(parcel).min(1),
  })
  .camelCase()
  .noUnknown();

async function main(file) {
  const records = JSON.parse(await readFile(file, 'utf8'));
  for (const record of records) {
    try {
      console.log(await shipment.validate(record, { abortEarly: false }));
    } catch (error) {
      if (!yup.ValidationError.isError(error)) throw error;
      console.log(error.errors);
    }
  }
  console.log(parcel.pick(['code']).isValidSync(records[0].parcels[0]), shipment.getDefault());
  console.log(yup.reach(shipment, 'parcels[0].weight').describe().tests);
}

main(process.argv[2]);
