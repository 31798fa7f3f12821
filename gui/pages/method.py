"""The Method step. All that it shows of a method is what the method declares."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from engine.errors import InputError
from engine.fields import Label
from engine.i18n import _
from engine.methods import METHODS, method_of, recommended
from engine.methods.method import Method
from engine.study.method import CurveSettings, MethodChoice

from ..session import Session
from ..widgets.editors import Field, fields_of
from ..widgets.form import Form, Values
from ..widgets.parts import Holder, Text, column, framed, row, scrolling
from .page import Page

LABEL_WIDTH = 200


class MethodPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.buttons: dict[str, QRadioButton] = {}
        self._list, self.settings = Holder(), Holder()
        self._shown: Method | None = None
        curve_fields = [replace(one, label=replace(one.label, advanced=True)) for one in fields_of(CurveSettings)]
        curve = Form(
            curve_fields, session.study.curve, self._set_curve, label_width=LABEL_WIDTH, fold_title=_("The water year")
        )
        self.setLayout(
            row((self._list, 1), (scrolling(self.settings, curve, spacing=0), 1), spacing=20, margins=(0, 6))
        )

    def enter(self) -> None:
        study = self.session.study
        best = recommended(study)
        try:
            chosen: Method | None = method_of(study)
        except InputError:
            chosen = next((method for method in METHODS if method.name == study.method.name), best)
        in_order = sorted(METHODS, key=lambda method: (method is not best, bool(method.lacks(study))))
        cards = scrolling(*(self._card(method, method is best) for method in in_order))
        group = QButtonGroup(cards)
        for choice in self.buttons.values():
            group.addButton(choice)
        self._list.hold(cards)
        if chosen:
            self.buttons[chosen.name].setChecked(True)
        if chosen is not self._shown or not chosen:
            self._show_settings(chosen)

    def _card(self, method: Method, is_best: bool) -> QWidget:
        lacking = method.lacks(self.session.study)
        title = _("{method} (recommended)").format(method=_(method.title)) if is_best else _(method.title)
        choice = self.buttons[method.name] = QRadioButton(title)
        choice.setProperty("role", "strong")
        choice.setEnabled(not lacking)
        choice.clicked.connect(lambda: self._choose(method, is_best))
        lines = [Text(_(method.summary), "quiet" if lacking else "")]
        if lacking:
            lines.append(Text(_("It needs {things}.").format(things="; ".join(lacking)), "caution"))
        return framed(column(choice, *lines, spacing=3, margins=(12, 10)), "card")

    def _choose(self, method: Method, is_best: bool) -> None:
        if method is not self._shown:
            self.session.edit(method=MethodChoice(name=None if is_best else method.name))
            self._show_settings(method)

    def _show_settings(self, method: Method | None) -> None:
        self._shown = method
        if not method:
            self.settings.hold(Text(_("No method can run yet. Go back, and add what one of them needs."), "lead"))
            return
        choice = self.session.study.method
        options = Form(
            fields_of(method.options), choice.options, partial(self._set_options, method), label_width=LABEL_WIDTH
        )
        fields = [
            Field(one.name, Label(one.title, one.unit, blank=_("worked out"), advanced=True))
            for one in method.parameters
        ]
        parameters = Form(
            fields,
            choice.parameters,
            partial(self._set_parameters, method),
            label_width=LABEL_WIDTH,
            fold_title=_("Fix parameters by hand"),
        )
        parameters.unfold(bool(choice.parameters))
        source = Text(_("Source: {source}").format(source=_(method.source)), "quiet")
        self.settings.hold(
            framed(column(column(Text(_(method.title), "strong"), source, spacing=2), options, parameters))
        )

    def _set_options(self, method: Method, values: Values) -> None:
        defaults = {field.key: field.default for field in fields_of(method.options)}
        unseen = {key: value for key, value in self.session.study.method.options.items() if key not in defaults}
        self._set(method, options=unseen | {key: value for key, value in values.items() if value != defaults[key]})

    def _set_parameters(self, method: Method, values: Values) -> None:
        self._set(method, parameters={name: value for name, value in values.items() if value is not None})

    def _set(self, method: Method, **keys: Values) -> None:
        """Settings belong to one method, so they pin it: more data could otherwise recommend another."""
        choice = self.session.study.method.changed(name=method.name, **keys)
        method.check(self.session.study.changed(method=choice))
        self.session.edit(method=choice)

    def _set_curve(self, values: Values) -> None:
        self.session.edit(curve=CurveSettings(**values))
