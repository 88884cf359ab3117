/* global App, Backbone, $ */
$(function () {
  var state = new Backbone.Model({ filter: null });
  var contacts = new App.Contacts();
  var Router = Backbone.Router.extend({
    routes: { '': 'filter', 'filter/:name': 'filter' },
    filter: function (name) {
      state.set('filter', name);
    },
  });
  new App.ListView({ collection: contacts, state: state });
  new Router();
  Backbone.history.start();
  contacts.fetch({ reset: true });
});
