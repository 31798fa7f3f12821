"""The page on which the scheme is priced: the bill, the tariffs, the grant and the loan, and the returns."""

from dataclasses import replace
from functools import partial
from typing import cast
from PySide6.QtWidgets import QWidget
from engine.assess import Assessment
from engine.core import N_, InputError, _, write_atomically
from engine.plant.money.prices import INDICATIVE_OVERHEADS, INDICATIVE_TERMS
from engine.storage.price_list import price_list_bytes, read_price_list
from engine.study.money import PRICE_LIST_KEYS, Money
from engine.views.design import costs_at_a_glance
from engine.views.plant.topics import CASH_FLOW, RETURNS
from ...widgets import dialogs
from ...widgets.editors import LineEditor
from ...widgets.fields import form_fields, with_label
from ...widgets.form import Form, Values
from ...widgets.primitives import PlainLabel, button, column, make_frame, row
from ..common.plant_page import PlantPage, changed_values
from .bill import BillPanel

KEYS_BY_FOLD = {
    "": "currency per_usd price_per_kwh sale_price_per_kwh grant_pct loan_pct",
    N_("Tariff by season, and escalation"): "sale_price_monthly_per_kwh escalation_pct",
    N_("Construction and loan"): "build_years loan_rate_pct loan_years grace_years",
    N_("Upkeep, tax and discounting"): "running_cost_pct running_cost_per_year royalty_pct tax_pct discount_pct "
    "life_years",
    N_("All unit prices"): " ".join(("fixed_cost", *PRICE_LIST_KEYS)),
    N_("Or one price per kW"): "investment_low_per_kw investment_high_per_kw",
}


class CostsPage(PlantPage):
    step_name = "costs"

    @property
    def money(self) -> Money:
        plant = self.session.study.plant
        return (plant and plant.money) or Money()

    def build_form(self, assessment: Assessment) -> Form:
        """Return the form of `[plant.money]`, in which each field has its fold and any indicative value as its hint."""
        blanks = {key: _("indicative: {value}").format(value=value) for key, value in INDICATIVE_TERMS.items()}
        fields = [
            replace(with_label(field, blank=blanks.get(field.key, field.label.blank)), fold=_(fold), per_row=6)
            for fold, keys in KEYS_BY_FOLD.items()
            for field in form_fields(Money, *keys.split())
        ]
        form = Form(fields, self.money, self._store_money, with_help=False)
        self.currency_note = PlainLabel(role="caution", visible=False)
        form.add_below("currency", self.currency_note)
        return form

    def build_parts(self) -> tuple[list[QWidget], list[QWidget]]:
        self.bill = BillPanel(self.edit_money)
        self.tabs.addTab(self.bill, _("Bill"))
        no_price = _("Give a price of energy to see whether the plant pays.")
        self.tabs.add(_("Returns"), partial(self.stacked_views, RETURNS, no_price))
        self.tabs.add(_("Cash flow"), partial(self.stacked_views, CASH_FLOW, no_price))
        self.restore_button = button(_("Restore removed items"), lambda: self.edit_money(self._restored()), "link")
        load_button = button(_("Use a price list…"), self._load_prices, "link")
        links = self.restore_button, load_button, button(_("Save these prices as a list…"), self._save_prices, "link")
        self._links = make_frame(column(*(row(link, None) for link in links), spacing=0))
        return [], [self.form, self._links]

    def _restored(self) -> Values:
        """Return the changes that bring back the lines which were removed, or which left the bill at a share of 0%."""
        zero_shares = {key: None for key in INDICATIVE_OVERHEADS if getattr(self.money, key) == 0}
        return zero_shares | ({"omitted_items": ()} if self.money.omitted_items else {})

    def show_plant(self, assessment: Assessment | None) -> list[tuple[str, str]]:
        for widget in (self.form, self._links):
            widget.setEnabled(bool(self.session.study.plant or self.form.problem()))
        self.restore_button.setVisible(bool(self._restored()))
        if assessment and assessment.plant:
            self.bill.refresh(assessment.plant, self.is_short)
        sale_box = cast(LineEditor, self.form.editors["sale_price_per_kwh"]).box
        sale_box.setPlaceholderText(_("set below") if self.money.sale_price_monthly_per_kwh else _("not sold"))
        return costs_at_a_glance(assessment)

    def widget_for_key(self, key: str) -> QWidget | None:
        return self.form.editors["price_per_kwh"] if key == "plant.money" and self.shown else None

    def _store_money(self, values: Values) -> None:
        if values["currency"] != self.money.currency:
            note = _("The exchange rate and the prices that you typed are not converted. Check them.")
            self.currency_note.set_text(note if self.money.amount_keys or self.money.per_usd else "")
        if plant := self.session.study.plant:
            self.store(plant.changed(money=changed_values(Money, dict(self.money) | values) or None))

    def edit_money(self, changes: Values) -> None:
        """Change these keys as one edit, and show them in the form. Raise `ValidationError` if one is out of range."""
        money = self.money.changed(**changes)
        if plant := self.session.study.plant:
            self.session.edit(plant=plant.changed(money=None if money == Money() else money))
            self.form.set_values(money)
            self.form.check()

    def _save_prices(self) -> None:
        content, kinds = price_list_bytes(self.money), {".toml": _("Price list")}
        dialogs.save_file(self, _("Price list"), _("Price list"), kinds, lambda path: write_atomically(path, content))

    def _load_prices(self) -> None:
        for path in dialogs.files_to_open(self, _("Price list"), _("Price list") + " (*.toml)")[:1]:
            try:
                self.edit_money(read_price_list(path, self.money))
            except InputError as error:
                dialogs.show_warning(self, error)
