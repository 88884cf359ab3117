/* global $ */
function showStatus() {
  const left = $('#items li').length - $('#items .bought').length;
  $('#status').text(left === 0 ? 'All done' : `${left} to buy`);
}

function addItem(event) {
  event.preventDefault();
  $('<li>').text($('#name').val()).appendTo('#items');
  $('#name').val('');
  showStatus();
}

function toggleItem() {
  $(this).toggleClass('bought');
  showStatus();
}

$(function start() {
  $('#new-item').on('submit', addItem);
  $('#items').on('click', 'li', toggleItem);
  showStatus();
});
