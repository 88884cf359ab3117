import { readFile } from 'node:fs/promises';
import * as cheerio from 'cheerio';

const $ = cheerio.load(await readFile(process.argv[2], 'utf8'));

const products = $('ul.products > li:not(.advert)')
  .map((index, element) => {
    const item = $(element);
    return {
      id: item.data('id'),
      name: item.find('h2').first().text().trim(),
      price: Number(
        item
          .children('.price')
          .text()
          .replace(/[^\d.]/g, ''),
      ),
      link: item.find('a[href^="/"]').attr('href'),
      soldOut: item.hasClass('sold-out'),
      section: item.closest('section').prop('id'),
    };
  })
  .get();
console.log(products);

const hours = {};
$('table tr:nth-child(n+2)').each(function () {
  const cell = $('td', this).eq(0);
  hours[cell.text()] = cell.next().text();
});
console.log(
  hours,
  $('form').serializeArray(),
  $.extract({ title: 'title', links: [{ selector: 'a', value: 'href' }] }),
);

$(process.env.STRIP_SELECTOR).remove();
$('a')
  .filter((index, link) => !link.attribs.href.startsWith('/'))
  .attr('rel', 'nofollow')
  .addClass('external');
$('table').wrap('<div class="scroll"></div>');
$('li:has(.price):contains("Kettle")').css('font-weight', 'bold').append('<em>Popular</em>');
$('h1').replaceWith($('<h1>').text(`${products.length} products`));
$('.sold-out').clone().removeAttr('data-id').appendTo('footer');
console.log($.html());
