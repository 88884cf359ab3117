/* global ko */
function Expense(fields) {
  this.label = ko.observable(fields.label || '');
  this.amount = ko.observable(fields.amount).extend({ positive: true });
  this.category = ko.observable(fields.category);
  this.paid = ko.observable(Boolean(fields.paid));
}

function ExpenseSheet(saved, budget) {
  var self = this;
  self.budget = budget;
  self.categories = ['food', 'travel', 'rent'];
  self.draft = ko.observable(new Expense({}));
  self.onlyUnpaid = ko.observable(false);
  self.expenses = ko.observableArray(ko.utils.arrayMap(saved, (fields) => new Expense(fields)));
  self.total = self.expenses.sumOf('amount');
  self.shown = ko.pureComputed(function () {
    return ko.utils.arrayFilter(self.expenses(), (expense) => !self.onlyUnpaid() || !expense.paid());
  });
  self.add = function () {
    if (self.draft().amount.hasError()) return;
    self.expenses.push(self.draft());
    self.draft(new Expense({}));
  };
  self.remove = function (expense) {
    self.expenses.remove(expense);
  };
  self.expenses.subscribe((changes) => console.log(changes[0].status), null, 'arrayChange');
  ko.computed(() => sessionStorage.setItem('expenses', ko.toJSON(self.expenses))).extend({ deferred: true });
}

document.addEventListener('DOMContentLoaded', function () {
  var saved = ko.utils.parseJson(sessionStorage.getItem('expenses')) || [];
  ko.applyBindings(new ExpenseSheet(saved, Number(document.body.dataset.budget)));
});
