from desktop.operators.otago.pricing_model.view import PricingModelView


def shots(window, folder):
    view = PricingModelView(window)
    view.show()
    view.results.example_button.click()
    view.inputs.setCurrentIndex(2)
    view.results.steps.setCurrentIndex(3)
    yield "pricing-model", view
    view.close()
