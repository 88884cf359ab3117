/* global ko */
ko.extenders.positive = function (target) {
  target.hasError = ko.pureComputed(function () {
    return !(Number(target()) > 0);
  });
  return target;
};

ko.observableArray.fn.sumOf = function (property) {
  return ko.pureComputed(function () {
    return this().reduce(function (sum, item) {
      return sum + Number(ko.unwrap(item[property]));
    }, 0);
  }, this);
};

ko.bindingHandlers.money = {
  update: function (element, valueAccessor) {
    ko.utils.setTextContent(element, Number(ko.unwrap(valueAccessor())).toFixed(2));
  },
};

function BudgetMeter(params) {
  this.left = ko.computed(function () {
    return params.budget - params.spent();
  });
}

BudgetMeter.prototype.dispose = function () {
  this.left.dispose();
};

ko.components.register('budget-meter', {
  viewModel: BudgetMeter,
  template: '<b data-bind="money: left"></b> <i id="over" data-bind="visible: left() < 0">over budget</i>',
});
