const fs = require('node:fs');
const BaseJoi = require('joi');

const Joi = BaseJoi.extend((joi) => ({
  type: 'list',
  base: joi.array(),
  coerce: { from: 'string', method: (value) => ({ value: value.split(',') }) },
}));

const address = Joi.object({
  city: Joi.string().trim().required(),
  postcode: Joi.string().pattern(/^\d{5}$/),
  country: Joi.string().uppercase().length(2).default('DE'),
});

const signup = Joi.object({
  login: Joi.string()
    .alphanum()
    .min(3)
    .max(20)
    .required()
    .custom((value, helpers) => (value === 'admin' ? helpers.error('any.invalid') : value)),
  email: Joi.string().email({ tlds: false }).required(),
  plan: Joi.valid('free', 'team').default('free'),
  seats: Joi.number()
    .integer()
    .when('plan', { is: 'team', then: Joi.number().min(2).required(), otherwise: Joi.forbidden() }),
  starts: Joi.date().iso(),
  ends: Joi.date().greater(Joi.ref('starts')),
  topics: Joi.list().items(Joi.string().lowercase()).unique().max(3),
  billing: Joi.alternatives().try(address, Joi.string().uri()),
  newsletter: Joi.boolean().truthy('yes').falsy('no'),
})
  .rename('username', 'login')
  .with('ends', 'starts')
  .messages({ 'any.invalid': '{{#label}} is reserved' });

async function main(file) {
  const records = JSON.parse(fs.readFileSync(file, 'utf8'));
  for (const record of records) {
    const { value, error } = signup.validate(record, { abortEarly: false, stripUnknown: true });
    console.log(error ? error.details.map(({ message }) => message) : value);
  }
  const available = signup.fork('email', (email) => email.external(async (text) => text.toLowerCase()));
  console.log(await available.validateAsync(records[0]));
  console.log(Object.keys(address.describe().keys));
}

main(process.argv[2]);
