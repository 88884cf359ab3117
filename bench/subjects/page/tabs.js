/* global jQuery */
// A plug-in that turns sections into tabs.
jQuery.fn.tabs = function (panels, options) {
  const settings = jQuery.extend({ first: 0, changed: jQuery.noop }, options);
  const bar = this;
  panels.each(function () {
    jQuery('<button>').text(this.title).data('panel', this).appendTo(bar);
  });
  bar.on('click', 'button', function (event) {
    const button = jQuery(event.currentTarget);
    button.addClass('current').siblings().removeClass('current');
    panels.hide().filter(button.data('panel')).show();
    settings.changed(button.text());
  });
  bar.children().eq(settings.first).trigger('click');
  return this;
};

jQuery(function ($) {
  $('#tabs').tabs($('section'), { changed: (title) => $('title').text(title) });
});
