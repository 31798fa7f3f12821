"""The page on which a method is chosen and set up. It shows only what each method declares about itself."""

from dataclasses import replace
from functools import partial
from typing import get_args
from PySide6.QtWidgets import QBoxLayout, QButtonGroup, QRadioButton, QWidget
from engine.core import N_, InputError, Label, _
from engine.methods import METHODS
from engine.methods.choice import recommended_method, select_method
from engine.methods.shared.method import Method
from engine.study import CurveSettings, RegionalMethod
from engine.views.recommendation import why_recommended
from ...state.session import Session
from ...widgets.fields import Field, form_fields, with_label
from ...widgets.form import Form, Values, without_empty
from ...widgets.primitives import PlainLabel, WidgetSlot, column, make_frame, row, scroll_area
from ..common.page import Page
from .regions import LABEL_WIDTH, RegionPanel

_settings_form = partial(Form, label_width=LABEL_WIDTH)


def _regional_name(method: Method) -> RegionalMethod | None:
    return next((name for name in get_args(RegionalMethod) if name == method.name), None)


class MethodPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.buttons: dict[str, QRadioButton] = {}
        self.region: RegionPanel | None = None
        self._note_labels: dict[str, PlainLabel] = {}
        self._method_list, self.settings, self._beside_settings = WidgetSlot(), WidgetSlot(), WidgetSlot()
        self._shown_method: Method | None = None
        curve_fields = [with_label(field, advanced=True) for field in form_fields(CurveSettings)]
        curve = _settings_form(curve_fields, session.study.curve, self._set_curve, fold_title=_("The water year"))
        self._settings_panel = make_frame(row((column(self.settings, curve, spacing=0), 3), None, margins=(22, 4)))
        self._settings_panel.setParent(self)
        self._settings_slots: dict[str | None, QBoxLayout] = {}  # under each method's row, by its name
        self.setLayout(column(self._method_list))
        session.changed.connect(self._refresh_notes)

    def enter(self) -> None:
        """Rebuild the list of methods, the recommended one first, and show the settings under the chosen one."""
        study = self.session.study
        best = recommended_method(study)
        try:
            chosen: Method | None = select_method(study)
        except InputError:
            chosen = next((method for method in METHODS if method.name == study.method.name), best)
        others = [method for method in METHODS if method is not best and method.is_offered(study)]
        others.sort(key=lambda method: (not method.country, bool(method.lacks(study)), not _regional_name(method)))
        self._note_labels = {}
        self._settings_slots = {None: column()}
        top = self._build_recommended_card(best) if best else self._settings_slots[None]
        lines = [self._build_method_row(method) for method in others]
        width = max(self.buttons[method.name].sizeHint().width() for method in others)
        for method in others:
            self.buttons[method.name].setFixedWidth(width)
        heading = row(PlainLabel(_("Other methods") if best else _("Methods"), "strong"), margins=(0, 6))
        cards = scroll_area(top, self._build_beside_panel(), heading, *lines, spacing=2)
        group = QButtonGroup(cards)
        for radio_button in self.buttons.values():
            group.addButton(radio_button)
        self._settings_slots[chosen.name if chosen else None].addWidget(self._settings_panel)
        self._method_list.set_widget(cards)
        self._settings_panel.show()
        self._refresh_notes()
        if chosen:
            self.buttons[chosen.name].setChecked(True)
        if chosen is not self._shown_method or not chosen:
            self._show_settings(chosen)
        elif self.region:
            self.region.refresh()

    def widget_for_key(self, key: str) -> QWidget | None:
        return self.region.regions if self.region and key == "method.region" else None

    def _build_radio_button(self, method: Method, is_recommended: bool) -> QRadioButton:
        title = _("{method} (recommended)").format(method=_(method.title)) if is_recommended else _(method.title)
        radio_button = self.buttons[method.name] = QRadioButton(title)
        radio_button.setEnabled(bool(_regional_name(method) or method.country or not method.lacks(self.session.study)))
        radio_button.setToolTip(_(method.summary))
        radio_button.clicked.connect(lambda: self._on_method_clicked(method, is_recommended))
        self._settings_slots[method.name] = column()
        return radio_button

    def _build_recommended_card(self, method: Method) -> QWidget:
        radio_button = self._build_radio_button(method, is_recommended=True)
        radio_button.setProperty("role", "strong")
        reason = PlainLabel(why_recommended(self.session.study, method))
        texts = column(PlainLabel(_(method.summary), "lead"), reason, spacing=4, margins=(22, 0))
        settings_slot = self._settings_slots[method.name]
        return make_frame(column(radio_button, texts, settings_slot, spacing=4, margins=(12, 10)), "card")

    def _build_method_row(self, method: Method) -> QBoxLayout:
        note = self._note_labels[method.name] = PlainLabel(role="quiet")
        line = row(self._build_radio_button(method, is_recommended=False), (note, 1), spacing=12)
        return column(line, self._settings_slots[method.name], spacing=0, margins=(12, 2))

    def _build_beside_panel(self) -> QWidget:
        """Return the choice of a national method to print beside the chosen one, hidden if none is offered."""
        study = self.session.study
        titles = {method.name: method.title for method in METHODS if method.country and method.is_offered(study)}
        label = Label(N_("National method to print beside it"), blank=N_("none"), choices=titles)
        form = _settings_form([Field("beside", label, annotation=str | None)], study.method, self._set_beside)
        panel = make_frame(row((column(form, self._beside_settings, spacing=0), 3), None, margins=(34, 6)))
        self._show_beside_settings()
        if not titles:
            panel.hide()
        return panel

    def _set_beside(self, values: Values) -> None:
        if values["beside"] != self.session.study.method.beside:
            self.session.edit(method=self.session.study.method.changed(**values))
            self._show_beside_settings()

    def _show_beside_settings(self) -> None:
        choice = self.session.study.method
        method = next((method for method in METHODS if method.name == choice.beside != choice.name), None)
        self._beside_settings.set_widget(self._build_options_form(method, is_beside=True) if method else None)

    def _refresh_notes(self) -> None:
        for method in METHODS:
            if label := self._note_labels.get(method.name):
                missing = "; ".join(method.lacks(self.session.study))
                label.setText(_("It needs {things}.").format(things=missing) if missing else _(method.summary))

    def _on_method_clicked(self, method: Method, is_recommended: bool) -> None:
        if method is not self._shown_method:
            name = None if is_recommended and not _regional_name(method) else method.name
            self.session.edit(method=self.session.study.method.switched_to(name))
            self._settings_slots[method.name].addWidget(self._settings_panel)
            self._show_settings(method)
            self._show_beside_settings()

    def _show_settings(self, method: Method | None) -> None:
        self._shown_method, self.region = method, None
        if not method:
            advice = _(
                "No method can run yet. Go back, and add what one of them needs. With no records at all, choose one "
                "that works from the catchment's attributes."
            )
            self.settings.set_widget(PlainLabel(advice, "lead"))
            return
        if regional := _regional_name(method):
            self.region = RegionPanel(self.session, regional)
        choice = self.session.study.method
        options = self._build_options_form(method)
        fields = [
            Field(parameter.name, Label(parameter.title, parameter.unit, blank=_("estimated"), advanced=True))
            for parameter in method.parameters
        ]
        commit = partial(self._set_parameters, method)
        parameters = _settings_form(fields, choice.parameters, commit, fold_title=_("Fix parameters by hand"))
        parameters.set_expanded(bool(choice.parameters))
        source = PlainLabel(_("Source: {source}").format(source=_(method.source)), "quiet")
        parts = filter(None, (source, self.region, options, parameters))
        self.settings.set_widget(make_frame(column(*parts, spacing=2)))

    def _build_options_form(self, method: Method, is_beside: bool = False) -> Form:
        # These choices are whole phrases, which would be cut short beside their titles.
        fields = [replace(field, wide=bool(field.label.choices)) for field in form_fields(method.options)]
        return _settings_form(fields, self.session.study.method.options, partial(self._set_options, method, is_beside))

    def _set_options(self, method: Method, is_beside: bool, values: Values) -> None:
        defaults = {field.key: field.default for field in form_fields(method.options)}
        other_options = {key: value for key, value in self.session.study.method.options.items() if key not in defaults}
        changed_options = {key: value for key, value in values.items() if value != defaults[key]}
        self._commit_settings(method, is_beside, options=other_options | changed_options)

    def _commit_settings(self, method: Method, is_beside: bool = False, **keys: Values) -> None:
        """Check and store the settings. The chosen method is then fixed, since more data could recommend another."""
        study = self.session.study
        choice = study.method.changed(name=study.method.name if is_beside else method.name, **keys)
        method.check(study.changed(method=choice.switched_to(method.name) if is_beside else choice))
        self.session.edit(method=choice)

    def _set_parameters(self, method: Method, values: Values) -> None:
        self._commit_settings(method, parameters=without_empty(values))

    def _set_curve(self, values: Values) -> None:
        self.session.edit(curve=CurveSettings(**values))
